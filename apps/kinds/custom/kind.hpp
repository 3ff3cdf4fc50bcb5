/// The kinds that users make: a list of components, whose meaning is all in their own theory.
#pragma once

#include "apps/investigation/kind.hpp"

namespace culprit::custom {

const investigation::Kind& kind();

}  // namespace culprit::custom
