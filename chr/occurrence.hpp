/// Where each constraint occurs in the heads of rules, in the order in which an active constraint
/// tries them under the refined operational semantics (Duck et al., 2004).
#pragma once

#include <deque>
#include <vector>

#include "chr/program.hpp"
#include "chr/store.hpp"

namespace culprit::chr {

/// A rule whose heads are all declared.
struct LinkedRule : Rule {
  std::size_t number = 0;  ///< Its place among the program's rules, or past them.
  prolog::SourceLine line;
  std::vector<Symbol*> symbols;  ///< By head.
};

struct Occurrence {
  const LinkedRule* rule;
  std::size_t head;
};

/// The program's rules on the heap, after those that merge equal assumptions. Leaves out the
/// rules with an undeclared head.
std::deque<LinkedRule> link_rules(Program& program, Engine& engine);

/// By symbol. Leaves out those that are passive or can never fire: the ones after a rule that
/// always removes the constraint, the ones that repeat the search before them, and the ones that
/// need a partner that is never stored.
std::vector<std::vector<Occurrence>> find_occurrences(const std::deque<LinkedRule>& rules,
                                                      std::size_t symbol_count, const Store& store,
                                                      prolog::Heap& heap);

}  // namespace culprit::chr
