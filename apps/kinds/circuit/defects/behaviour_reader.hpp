/// Reads the formula and the words of a defect from the theory's terms.
#pragma once

#include "apps/kinds/circuit/defects/defect.hpp"
#include "apps/kinds/circuit/facts.hpp"

namespace culprit::circuit::defects {

/// `defects.pl` describes the two terms. Throws `InputError` if they are not so.
Behaviour read_behaviour(prolog::Term gives, prolog::Term words, Site site, const Sites& sites,
                         CircuitTheory& theory);

}  // namespace culprit::circuit::defects
