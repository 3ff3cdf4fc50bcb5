/// A term is one 64-bit cell: a three-bit tag, and a value or the address of more cells.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "prolog/term/atom.hpp"

namespace culprit::prolog {

enum class Tag : std::uint8_t {
  Variable,    ///< Points to a cell. Unbound when that cell points to itself.
  Attributed,  ///< The same, and the following cell holds the attributes.
  Structure,   ///< Points to a functor header, followed by the arguments.
  List,        ///< Points to a head and a tail.
  Atom,
  Integer,  ///< 61 bits. Larger integers are boxed.
  Box,      ///< Points to a box header, followed by raw words.
  Header,   ///< Not a term: the first cell of a structure or box.
};
inline constexpr std::size_t tag_count = 8;

enum class BoxKind : std::uint8_t { Float, String, BigInteger, Rational };

struct Functor {
  Atom name;
  std::uint32_t arity;

  friend constexpr auto operator<=>(Functor, Functor) = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, Functor functor) {
    return Hash::combine(std::move(hash), functor.name, functor.arity);
  }
};
inline constexpr Functor list_functor{"[|]"_atom, 2};

/// All questions but `deref` are about this very cell, so ask them of a dereferenced term.
/// `arg` and the arguments of built-ins are dereferenced already.
class Term {
 public:
  static constexpr std::int64_t max_small = (std::int64_t{1} << 60) - 1;
  static constexpr std::int64_t min_small = -max_small - 1;
  static constexpr std::uint32_t max_arity = (1U << 28) - 1;

  Term() = default;
  constexpr Term(Atom atom)  // NOLINT(google-explicit-constructor): an atom is a term.
      : bits_(std::uint64_t{static_cast<std::uint32_t>(atom)} << 32 | bits_of(Tag::Atom)) {}

  static constexpr Term from_bits(std::uint64_t bits) { return Term(bits); }
  /// Stands for "no term". It is a null pointer, so it must not be dereferenced.
  static constexpr Term none() { return Term(std::uint64_t{0}); }
  static constexpr bool fits(std::int64_t value) {
    return min_small <= value && value <= max_small;
  }
  /// Requires `fits(value)`.
  static constexpr Term integer(std::int64_t value) {
    return Term(static_cast<std::uint64_t>(value) << 3 | bits_of(Tag::Integer));
  }
  static constexpr Term count(std::size_t value) {
    return integer(static_cast<std::int64_t>(value));
  }
  static Term pointer(Tag tag, const Term* cell) {
    return Term(std::bit_cast<std::uint64_t>(cell) + bits_of(tag));
  }
  static constexpr Term header(Functor functor) {
    return Term(Term(functor.name).bits_ | std::uint64_t{functor.arity} << 4 | tag_mask);
  }
  static constexpr Term header(BoxKind kind, std::size_t words) {
    return Term(words << 32 | static_cast<std::uint64_t>(kind) << 4 | box_flag | tag_mask);
  }

  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }
  [[nodiscard]] constexpr Tag tag() const { return static_cast<Tag>(bits_ & tag_mask); }
  [[nodiscard]] Term* cell() const { return std::bit_cast<Term*>(bits_ & ~tag_mask); }

  /// Follows bindings to a value or an unbound variable.
  [[nodiscard, gnu::always_inline]] Term deref() const {
    Term term = *this;
    while (__builtin_expect_with_probability(term.is_variable(), true, 0.2)) {
      const Term next = *term.cell();
      if (next == term) {
        break;
      }
      term = next;
    }
    return term;
  }

  [[nodiscard]] constexpr bool is_none() const { return bits_ == 0; }
  [[nodiscard]] constexpr bool is_variable() const { return (bits_ & 6) == 0; }
  [[nodiscard]] constexpr bool is_attributed() const { return tag() == Tag::Attributed; }
  [[nodiscard]] constexpr bool is_compound() const { return (bits_ & 6) == 2; }
  [[nodiscard]] constexpr bool is_cons() const { return tag() == Tag::List; }
  [[nodiscard]] constexpr bool is_atom() const { return tag() == Tag::Atom; }
  [[nodiscard]] constexpr bool is_nil() const { return *this == Term("[]"_atom); }
  [[nodiscard]] constexpr bool is_small() const { return tag() == Tag::Integer; }
  [[nodiscard]] constexpr bool is_box() const { return tag() == Tag::Box; }
  [[nodiscard]] constexpr bool is_atomic() const { return (bits_ & 4) != 0; }
  [[nodiscard]] constexpr bool is_callable() const { return is_atom() || is_compound(); }
  [[nodiscard]] constexpr bool has_cell() const {
    return (0b01001111U >> (bits_ & tag_mask) & 1) != 0;
  }
  [[nodiscard]] bool is_boxed(BoxKind kind) const { return is_box() && box_kind() == kind; }
  [[nodiscard]] bool is_float() const { return is_boxed(BoxKind::Float); }
  [[nodiscard]] bool is_string() const { return is_boxed(BoxKind::String); }
  [[nodiscard]] bool is_integer() const { return is_small() || is_boxed(BoxKind::BigInteger); }
  [[nodiscard]] bool is_number() const { return is_small() || (is_box() && !is_string()); }
  /// Is this a callable term with that name and arity?
  [[nodiscard]] bool is(Functor wanted) const { return is_callable() && functor() == wanted; }
  [[nodiscard]] bool is(Atom name, std::uint32_t arity) const { return is({name, arity}); }

  [[nodiscard]] constexpr Atom atom() const { return static_cast<Atom>(bits_ >> 32); }
  [[nodiscard]] constexpr std::int64_t small() const {
    return static_cast<std::int64_t>(bits_) >> 3;
  }
  /// The value of a term made by `count`.
  [[nodiscard]] constexpr std::size_t index() const { return bits_ >> 3; }
  [[nodiscard]] double floating() const { return std::bit_cast<double>(cell()[1]); }
  [[nodiscard]] std::string_view string() const {
    return {reinterpret_cast<const char*>(cell() + 2), cell()[1].bits_};
  }

  /// Of a callable term. An atom has arity 0.
  [[nodiscard]] Functor functor() const {
    if (tag() == Tag::Structure) {
      return cell()->header_functor();
    }
    return is_cons() ? list_functor : Functor{atom(), 0};
  }
  [[nodiscard]] Atom name() const { return functor().name; }
  [[nodiscard]] std::uint32_t arity() const { return functor().arity; }
  /// The argument cells of a callable term, not dereferenced.
  [[nodiscard]] std::span<Term> args() const {
    if (tag() == Tag::Structure) {
      return {cell() + 1, cell()->header_functor().arity};
    }
    return is_cons() ? std::span<Term>(cell(), 2) : std::span<Term>();
  }
  /// Arguments count from 0.
  [[nodiscard, gnu::always_inline]] Term arg(std::size_t place) const {
    return cell()[is_cons() ? place : place + 1].deref();
  }

  [[nodiscard]] BoxKind box_kind() const { return static_cast<BoxKind>(cell()->bits_ >> 4 & 7); }
  /// The header of a box and its raw words.
  [[nodiscard]] std::span<Term> box_cells() const { return {cell(), 1 + cell()->header_words()}; }

  [[nodiscard]] constexpr bool is_box_header() const { return (bits_ & 15) == 15; }
  [[nodiscard]] constexpr std::size_t header_words() const { return bits_ >> 32; }
  [[nodiscard]] constexpr Functor header_functor() const {
    return {atom(), static_cast<std::uint32_t>(bits_) >> 4};
  }

  /// The same cell contents. For `==/2`, see `identical`.
  friend constexpr bool operator==(Term, Term) = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, Term term) {
    return Hash::combine(std::move(hash), term.bits_);
  }

 private:
  static constexpr std::uint64_t tag_mask = 7;
  static constexpr std::uint64_t box_flag = 8;
  static constexpr std::uint64_t bits_of(Tag tag) { return static_cast<std::uint64_t>(tag); }
  constexpr explicit Term(std::uint64_t bits) : bits_(bits) {}

  std::uint64_t bits_;
};

/// Are both compounds, with the same name and arity?
[[gnu::always_inline]] inline bool have_same_functor(Term left, Term right) {
  return left.is_compound() && left.tag() == right.tag() &&
         (left.is_cons() || *left.cell() == *right.cell());
}

}  // namespace culprit::prolog
