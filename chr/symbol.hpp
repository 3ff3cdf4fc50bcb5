/// A declared constraint, and the shape of its instances in the store.
#pragma once

#include <vector>

#include "chr/rule.hpp"
#include "prolog/database/module.hpp"

namespace culprit::chr {

/// The arguments that an index is on, in rising order.
using IndexKey = std::vector<std::uint32_t>;

struct Symbol {
  std::size_t number;  ///< In order of declaration.
  prolog::Module* module;
  Functor functor;
  Atom entry;  ///< The predicate that posts it.
  /// An assumption is a member of a set that only grows: equal ones merge, and no rule removes
  /// one. So rules over assumptions mean what they say as implications.
  bool is_assumption;
  Atom stored_name;  ///< Of its suspensions.
  /// The predicate that makes each of a list of suspensions active again. It is in `system`,
  /// where woken goals are looked up.
  Atom waker;
  std::vector<IndexKey> indexes{};
};

/// A constraint in the store: the heap term `name(Id, Arg..., Symbol, History, Flags)`.
///
/// Removal changes its name. So the one instruction with which a rule picks a partner of the
/// right symbol out of a list also passes over those that are gone.
class Suspension {
 public:
  static constexpr std::uint32_t extra_fields = 4;
  static constexpr Atom removed_name = "false"_atom;
  /// In `flags`: it held a variable when it was stored. The bits above say which indexes it is
  /// missing from, because its key is not ground yet.
  static constexpr std::size_t had_variables = 1;
  static constexpr std::size_t unindexed(std::size_t index) { return std::size_t{2} << index; }
  static constexpr std::size_t most_indexes = 58;

  explicit Suspension(Term term) : term_(term) {}

  [[nodiscard]] Term term() const { return term_; }
  [[nodiscard]] bool is_alive() const { return term_.cell()->atom() != removed_name; }
  /// Newer ones have higher ids.
  [[nodiscard]] std::size_t id() const { return term_.cell()[1].index(); }
  [[nodiscard]] std::span<Term> args() const { return {term_.cell() + 2, last() - 2}; }
  [[nodiscard]] std::size_t symbol() const { return last()[-2].index(); }
  [[nodiscard]] Term& history() const { return last()[-1]; }
  [[nodiscard]] Term& flags() const { return *last(); }
  [[nodiscard]] bool has(std::size_t flag) const { return (flags().index() & flag) != 0; }

 private:
  [[nodiscard]] Term* last() const { return term_.cell() + term_.cell()->header_functor().arity; }

  Term term_;
};

}  // namespace culprit::chr
