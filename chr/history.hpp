/// Keeps a propagation rule from firing twice on the same constraints.
#pragma once

#include "chr/symbol.hpp"

namespace culprit::chr {

/// `firing` is `f(Rule, Suspension...)`, in the order of the rule's heads. True, and remembered,
/// if the rule has not fired on these.
///
/// Most firings need no record. Ground constraints are active once only, and the newest of them
/// has then met all the others. So if the rule's guard depends on its arguments alone and no head
/// is passive (`is_predictable`), the rule fires on them exactly when the newest is `active`.
bool is_first_firing(Term firing, Suspension active, bool is_predictable, Engine& engine);

}  // namespace culprit::chr
