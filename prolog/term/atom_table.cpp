#include "prolog/term/atom_table.hpp"

#include <absl/container/flat_hash_map.h>

#include <cstring>

#include "prolog/term/inspect.hpp"

namespace culprit::prolog {

namespace {

template <typename Word>
std::uint64_t word_at(const char* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof(word));
  return word;
}

}  // namespace

/// Names are short, and for those this is several times quicker than the standard hash. It reads
/// whole words, of which the last may overlap the one before.
struct NameHash {
  [[gnu::always_inline]] std::size_t operator()(std::string_view name) const {
    const char* next = name.data();
    const char* const end = next + name.size();
    std::uint64_t hash = name.size();
    if (name.size() >= 8) {
      for (; end - next > 8; next += 8) {
        hash = mix_hash(hash, word_at<std::uint64_t>(next));
      }
      return mix_hash(hash, word_at<std::uint64_t>(end - 8));
    }
    if (name.size() >= 4) {
      return mix_hash(mix_hash(hash, word_at<std::uint32_t>(next)),
                      word_at<std::uint32_t>(end - 4));
    }
    for (; next != end; ++next) {
      hash = hash << 8 | static_cast<unsigned char>(*next);
    }
    return mix_hash(0, hash);
  }
};

struct AtomTable::Index : absl::flat_hash_map<std::string_view, Atom, NameHash> {};

AtomTable::AtomTable() : index_(std::make_unique<Index>()) {
  index_->reserve(1700);
  for (const std::string_view name : known_atoms) {
    intern(name);
  }
}

AtomTable::~AtomTable() = default;

[[gnu::flatten]] Atom AtomTable::intern(std::string_view name) {
  const auto found = index_->find(name);
  return found != index_->end() ? found->second : add(name);
}

[[gnu::noinline]] Atom AtomTable::add(std::string_view name) {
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
