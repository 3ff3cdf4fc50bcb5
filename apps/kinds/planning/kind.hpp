/// Project plans as a kind of model.
#pragma once

#include "apps/investigation/kind.hpp"

namespace culprit::planning {

const investigation::Kind& kind();

}  // namespace culprit::planning
