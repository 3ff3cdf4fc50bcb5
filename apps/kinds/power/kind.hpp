/// Power networks as a kind of model.
#pragma once

#include "apps/investigation/kind.hpp"

namespace culprit::power {

const investigation::Kind& kind();

}  // namespace culprit::power
