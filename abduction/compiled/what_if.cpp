#include "abduction/compiled/what_if.hpp"

#include <algorithm>
#include <numeric>

namespace culprit::abduction {

WhatIf::WhatIf(const Encoding& encoding, const Setting& setting, const std::stop_token& stop)
    : solver_(stop), observations_(encoding, solver_, setting.excluded) {
  if (!setting.heeds_observations) {
    observations_.pass_over_all();
  } else if (setting.replaced) {
    observations_.pass_over(*setting.replaced);
  }
  observations_.enter_open(setting.given, setting.open);
  for (const std::vector<Literal>& group : setting.open) {
    // `earlier` is true if one of the members so far is.
    Literal earlier = Literal::constant(false);
    for (const Literal& member : group) {
      solver_.add({~earlier, ~own(member)});
      if (earlier.is_constant()) {
        earlier = own(member);
      } else if (&member != &group.back()) {
        const Literal before = std::exchange(earlier, solver_.new_variable());
        solver_.add({~before, earlier});
        solver_.add({~own(member), earlier});
      }
    }
  }
}

bool WhatIf::solve(std::span<const Literal> assumed, std::span<const Literal> any_of) {
  std::vector<Literal> assumptions(assumed.size());
  std::ranges::transform(assumed, assumptions.begin(), [&](Literal each) { return own(each); });
  do {
    if (!solver_.solve(assumptions, any_of)) {
      return false;
    }
  } while (!observations_.confirm_model());
  return true;
}

bool WhatIf::holds(std::span<const Literal> assumed) { return solve(assumed, {}); }

/// Each model must make one more of them true, and the solver is nudged to make it many more.
std::optional<std::vector<bool>> WhatIf::possible(std::span<const Literal> assumed,
                                                  std::span<const Literal> wanted) {
  std::vector<std::size_t> unseen(wanted.size());
  std::iota(unseen.begin(), unseen.end(), 0);
  for (const Literal literal : wanted) {
    solver_.prefer(own(literal));
  }
  if (!holds(assumed)) {
    return std::nullopt;
  }
  std::vector<bool> is_possible(wanted.size());
  std::vector<Literal> any_of;
  do {
    std::erase_if(unseen, [&](std::size_t place) {
      return is_possible[place] = solver_.is_true(own(wanted[place]));
    });
    any_of.clear();
    for (std::size_t place = 0; place < wanted.size(); ++place) {
      if (is_possible[place]) {
        solver_.prefer(~own(wanted[place]));
      } else {
        any_of.push_back(own(wanted[place]));
      }
    }
  } while (!any_of.empty() && solve(assumed, any_of));
  return is_possible;
}

}  // namespace culprit::abduction
