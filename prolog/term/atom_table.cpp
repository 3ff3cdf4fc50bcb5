#include "prolog/term/atom_table.hpp"

#include <absl/container/flat_hash_map.h>

#include <cstring>

#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

/// Names are short, and for those this is several times quicker than the standard hash.
struct NameHash {
  std::size_t operator()(std::string_view name) const {
    std::uint64_t hash = name.size();
    std::uint64_t word = 0;
    for (; name.size() >= sizeof(word); name.remove_prefix(sizeof(word))) {
      std::memcpy(&word, name.data(), sizeof(word));
      hash = mix_hash(hash, word);
    }
    for (const char byte : name) {
      word = word << 8 | static_cast<unsigned char>(byte);
    }
    return mix_hash(hash, word);
  }
};

struct AtomTable::Index : absl::flat_hash_map<std::string_view, Atom, NameHash> {};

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
  std::uint64_t prefix = 0;
  for (std::size_t place = 0; place < sizeof(prefix); ++place) {
    prefix = prefix << 8 | (place < name.size() ? static_cast<unsigned char>(name[place]) : 0U);
  }
  prefixes_.resize(names_.size());  // It is one too long if memory ran out the last time.
  prefixes_.push_back(prefix);
  index_->emplace(names_.emplace_back(name), atom);
  return atom;
}

}  // namespace culprit::prolog
