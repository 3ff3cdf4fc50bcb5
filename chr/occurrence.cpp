#include "chr/occurrence.hpp"

#include <algorithm>

#include "prolog/term/inspect.hpp"

namespace culprit::chr {
namespace {

bool is_removed(const Occurrence& occurrence) {
  return occurrence.rule->heads[occurrence.head].is_removed;
}

bool always_removes(const Occurrence& occurrence) {
  const Rule& rule = *occurrence.rule;
  const Term pattern = rule.heads[0].pattern;
  const std::span<Term> args = pattern.args();
  return rule.heads.size() == 1 && is_removed(occurrence) && rule.guard == "true"_atom &&
         std::all_of(args.begin(), args.end(),
                     [](Term arg) { return arg.deref().is_variable(); }) &&
         prolog::variables_of(pattern).size() == args.size();
}

/// Has the rule no guard, and do its heads match the same when these two change places?
bool is_symmetric(const Rule& rule, std::size_t first, std::size_t second, prolog::Heap& heap) {
  std::vector<Term> patterns;
  for (const Head& head : rule.heads) {
    patterns.push_back(head.pattern);
  }
  const prolog::StoredTerm as_written(heap.list(patterns), heap);
  std::swap(patterns[first], patterns[second]);
  return rule.guard == "true"_atom && as_written == prolog::StoredTerm(heap.list(patterns), heap);
}

/// An active constraint that outlives a removing occurrence has found no partners there, and has
/// run no body. So it would find none at the next one, if that asks for the same.
bool repeats(const Occurrence& earlier, const LinkedRule& rule, std::size_t head,
             prolog::Heap& heap) {
  return earlier.rule == &rule && is_removed(earlier) &&
         is_symmetric(rule, earlier.head, head, heap);
}

}  // namespace

std::deque<LinkedRule> link_rules(Program& program, Engine& engine) {
  std::deque<LinkedRule> rules;
  for (Symbol& symbol : program.symbols) {
    if (symbol.is_assumption) {
      const Term pattern = engine.heap().most_general(symbol.functor);
      LinkedRule& merge = rules.emplace_back();
      merge.heads = {{.pattern = pattern, .is_passive = true},
                     {.pattern = pattern, .is_removed = true}};
      merge.number = program.rules.size();
      merge.symbols = {&symbol, &symbol};
    }
  }
  for (const SourceRule& source : program.rules) {
    LinkedRule rule{parse_rule(source.clause.restore(engine.heap()), engine),
                    static_cast<std::size_t>(&source - program.rules.data()),
                    source.line,
                    {}};
    for (Head& head : rule.heads) {
      Symbol* symbol =
          rule.symbols.emplace_back(program.find(*source.module, head.pattern.functor()));
      head.is_removed = head.is_removed && symbol != nullptr && !symbol->is_assumption;
    }
    if (std::count(rule.symbols.begin(), rule.symbols.end(), nullptr) == 0) {
      rules.push_back(std::move(rule));
    }
  }
  return rules;
}

std::vector<std::vector<Occurrence>> find_occurrences(const std::deque<LinkedRule>& rules,
                                                      std::size_t symbol_count, const Store& store,
                                                      prolog::Heap& heap) {
  std::vector<std::vector<Occurrence>> occurrences(symbol_count);
  for (const LinkedRule& rule : rules) {
    for (const bool removed : {true, false}) {
      for (std::size_t head = 0; head < rule.heads.size(); ++head) {
        std::vector<Occurrence>& own = occurrences[rule.symbols[head]->number];
        if (rule.heads[head].is_removed == removed && !rule.heads[head].is_passive &&
            (own.empty() || !repeats(own.back(), rule, head, heap))) {
          own.push_back({&rule, head});
        }
      }
    }
  }

  std::vector<bool> is_never_stored(symbol_count);
  for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
    std::vector<Occurrence>& own = occurrences[symbol];
    if (const auto last = std::find_if(own.begin(), own.end(), always_removes); last != own.end()) {
      own.erase(last + 1, own.end());
      is_never_stored[symbol] =
          !store.has_held(symbol) && std::all_of(own.begin(), own.end(), is_removed);
    }
  }
  const auto lacks_partner = [&](const Occurrence& occurrence) {
    const std::vector<Symbol*>& symbols = occurrence.rule->symbols;
    for (std::size_t head = 0; head < symbols.size(); ++head) {
      if (head != occurrence.head && is_never_stored[symbols[head]->number]) {
        return true;
      }
    }
    return false;
  };
  for (std::vector<Occurrence>& own : occurrences) {
    std::erase_if(own, lacks_partner);
  }
  return occurrences;
}

}  // namespace culprit::chr
