/// Propositional variables and literals.
#pragma once

#include <compare>
#include <cstdint>

namespace culprit::abduction {

class Literal {
 public:
  /// As with an integer, only `Literal{}` has a value, so that a large array costs nothing to make.
  Literal() = default;
  static constexpr Literal of(std::size_t variable) {
    return Literal(static_cast<std::uint32_t>(2 * variable));
  }
  /// The literal that has this `index()`.
  static constexpr Literal at(std::uint32_t index) { return Literal(index); }
  /// Variable 0 is true everywhere.
  static constexpr Literal constant(bool value) { return value ? of(0) : ~of(0); }

  [[nodiscard]] constexpr std::uint32_t variable() const { return code_ >> 1; }
  [[nodiscard]] constexpr bool is_negative() const { return (code_ & 1) != 0; }
  [[nodiscard]] constexpr bool is_constant() const { return variable() == 0; }
  /// A place in a table of literals. A literal and its negation are neighbours.
  [[nodiscard]] constexpr std::uint32_t index() const { return code_; }
  [[nodiscard]] constexpr Literal negated_if(bool negate) const {
    return Literal(code_ ^ (negate ? 1U : 0U));
  }
  constexpr Literal operator~() const { return negated_if(true); }

  friend constexpr auto operator<=>(Literal, Literal) = default;

 private:
  constexpr explicit Literal(std::uint32_t code) : code_(code) {}

  std::uint32_t code_;
};

}  // namespace culprit::abduction
