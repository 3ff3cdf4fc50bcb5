#include "prolog/term/atom_table.hpp"

#include <absl/container/flat_hash_map.h>

namespace culprit::prolog {

struct AtomTable::Index : absl::flat_hash_map<std::string_view, Atom> {};

AtomTable::AtomTable() : index_(std::make_unique<Index>()) {
  index_->reserve(1024);
  for (const std::string_view name : known_atoms) {
    intern(name);
  }
}

AtomTable::~AtomTable() = default;

Atom AtomTable::intern(std::string_view name) {
  if (const auto found = index_->find(name); found != index_->end()) {
    return found->second;
  }
  const auto atom = static_cast<Atom>(names_.size());
  index_->emplace(names_.emplace_back(name), atom);
  return atom;
}

}  // namespace culprit::prolog
