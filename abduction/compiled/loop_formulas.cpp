#include "abduction/compiled/loop_formulas.hpp"

#include <algorithm>

namespace culprit::abduction {
namespace {

/// The atoms that have a proof from the rules whose outer conditions hold.
std::vector<bool> founded_atoms(const Recursion& recursion, const std::vector<bool>& is_enabled) {
  std::vector<bool> is_founded(recursion.atoms.size());
  std::vector<std::size_t> missing(recursion.rules.size());
  std::vector<std::size_t> ready;
  for (std::size_t place = 0; place < missing.size(); ++place) {
    missing[place] = recursion.rules[place].inner.size();
    if (missing[place] == 0) {
      ready.push_back(place);
    }
  }
  while (!ready.empty()) {
    const std::size_t head = recursion.rules[ready.back()].head;
    const bool fires = is_enabled[ready.back()] && !is_founded[head];
    ready.pop_back();
    is_founded[head] = is_founded[head] || fires;
    for (const std::size_t user :
         fires ? std::span(recursion.atoms[head].uses) : std::span<const std::size_t>()) {
      if (--missing[user] == 0) {
        ready.push_back(user);
      }
    }
  }
  return is_founded;
}

}  // namespace

/// A loop grows back from a true atom without a proof, through the rules that only lack another
/// such atom. What is left outside is then just what the model has cut off.
std::vector<Loop> find_unfounded(const Recursion& recursion,
                                 const std::function<bool(Literal)>& is_true) {
  constexpr std::size_t most_loops = 32;
  std::vector<bool> is_enabled(recursion.rules.size());
  for (std::size_t place = 0; place < is_enabled.size(); ++place) {
    is_enabled[place] = is_true(recursion.rules[place].outer);
  }
  const std::vector<bool> is_founded = founded_atoms(recursion, is_enabled);
  std::vector<Loop> loops;
  std::vector<std::size_t> last_loop(is_founded.size());  // Loops count from 1.
  for (std::size_t start = 0; start < is_founded.size() && loops.size() < most_loops; ++start) {
    if (is_founded[start] || last_loop[start] != 0 || !is_true(recursion.atoms[start].literal)) {
      continue;
    }
    Loop& loop = loops.emplace_back();
    const auto is_inside = [&](std::size_t atom) { return last_loop[atom] == loops.size(); };
    std::vector<std::size_t> members{start};
    std::vector<const Recursion::Rule*> disabled;
    last_loop[start] = loops.size();
    for (std::size_t next = 0; next < members.size(); ++next) {
      const Recursion::Atom& atom = recursion.atoms[members[next]];
      loop.atoms.push_back(atom.literal);
      for (const std::size_t place : atom.rules) {
        const Recursion::Rule& rule = recursion.rules[place];
        if (!is_enabled[place]) {
          disabled.push_back(&rule);
        } else if (std::ranges::none_of(rule.inner, is_inside)) {
          members.push_back(*std::ranges::find_if(
              rule.inner, [&](std::size_t other) { return !is_founded[other]; }));
          last_loop[members.back()] = loops.size();
        }
      }
    }
    for (const Recursion::Rule* rule : disabled) {
      if (std::ranges::none_of(rule->inner, is_inside)) {
        loop.outside_supports.push_back(rule->body);
      }
    }
  }
  return loops;
}

}  // namespace culprit::abduction
