/// Finds the names in rule files that the model lacks. A rule about such a one never applies.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <span>

#include "prolog/engine.hpp"

namespace culprit::investigation {

/// A predicate of a theory whose first few arguments are names from the model.
struct Naming {
  std::string_view predicate;
  std::uint32_t arity;
  std::uint32_t name_count = 1;
};

class ModelNames {
 public:
  /// Every atom in it is then known.
  void learn(prolog::Term fact);
  /// The files must have been loaded without errors. What they name elsewhere is known too, as
  /// rules may bring components of their own.
  void warn_of_unknown(std::span<const std::string> files, std::span<const Naming> namings,
                       prolog::Engine& engine);

 private:
  struct Use {
    std::string place;
    prolog::StoredTerm name;
  };

  void read_uses(const std::string& file, std::span<const Naming> namings, prolog::Engine& engine,
                 std::vector<Use>& uses);
  [[nodiscard]] std::string hint_for(prolog::Term name, prolog::Engine& engine) const;

  absl::flat_hash_set<prolog::Term> known_;
};

}  // namespace culprit::investigation
