/// Finds many explanations from one model, without the solver: model rotation (Belov and
/// Marques-Silva, 2011), made to give whole families.
#pragma once

#include "abduction/compiled/encoding.hpp"
#include "abduction/compiled/family.hpp"
#include "abduction/compiled/occurrences.hpp"

namespace culprit::abduction {

/// Taking a hypothesis out of a model breaks a few clauses. Flipping a variable of theirs mends
/// them and breaks others. If some other hypothesis would mend all of those, it can stand in for
/// the first, and the search goes on from there. In a circuit, that moves a fault along the wires.
///
/// Each member of the explanation is moved by itself. Where no clause suffers from the moves of two
/// members, their stand-ins can be combined freely.
class Rotation {
 public:
  using IsTrue = std::function<bool(Literal)>;

  /// Requires an encoding without recursion. No other hypothesis than these may be true.
  Rotation(const Encoding& encoding, std::vector<Literal> hypotheses)
      : encoding_(encoding), hypotheses_(std::move(hypotheses)) {}

  /// Takes the true hypotheses of a model, and gives a family of explanations that has them. None
  /// of those holds an explanation of an earlier family, and nor may the members themselves.
  Family widen(const Members& members, const IsTrue& is_true);

 private:
  using Clauses = absl::InlinedVector<std::uint32_t, 4>;
  enum class Role : std::uint8_t { Fixed, Free, Hypothesis };
  /// Counts the members of all explanations from 1, so that no mark need ever be cleared.
  using Turn = std::uint32_t;

  struct Variable {
    Role role = Role::Fixed;
    bool is_flipped = false;
    std::uint32_t hypothesis = 0;  ///< Its place, if it is one.
    Turn tried_in = 0;             ///< For a hypothesis: the last turn that has come to it,
    Turn taken_in = 0;             ///< and the last whose choice has it.
  };

  void prepare();
  [[nodiscard]] bool has_paid_off() const;
  bool holds(Literal literal) const;
  bool is_broken(std::uint32_t clause);
  Clauses flip(Literal literal, const Clauses& broken);
  void unflip();
  bool is_claimed(Literal falsified) const;
  void claim(Literal falsified);
  bool try_stand_in(Literal hypothesis, Members& choice);
  bool take_stand_ins(const Clauses& broken, Members& choice);
  void move_on(const Clauses& broken, Members& choice);

  const Encoding& encoding_;
  std::vector<Literal> hypotheses_;
  EarlierFamilies earlier_;
  std::size_t work_ = 0;  // In clauses looked at.
  double gain_ = 0;       // In explanations that the solver has been spared.

  // Made for the first explanation that has members.
  std::optional<Occurrences> occurrences_;
  std::vector<Variable> variables_;
  std::vector<Turn> claims_;  // By clause: the last turn that may make a literal of it false.

  const IsTrue* is_true_ = nullptr;
  std::vector<Literal> flips_;  // The literals that have been made true, in order.
  Turn turn_ = 0;
  Turn first_turn_ = 0;  // Of this explanation.
};

}  // namespace culprit::abduction
