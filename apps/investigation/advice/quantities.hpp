/// What can be measured on a model, and the fact by which the theory hears of each value.
#pragma once

#include "apps/investigation/diagnoser.hpp"

namespace culprit::investigation {

using Fact = abduction::ReusedEncoding::Fact;

struct Quantity {
  std::string name;
  bool is_setting = false;  ///< The tester chooses it, as with the input of a circuit.
  std::vector<std::string> values{};
  std::vector<Fact> facts{};  ///< One for each value.
  /// False if the values are merely those met so far, as with most numbers. They are then neither
  /// offered as the expected value nor weighed for a probe.
  bool lists_all = true;
};

/// Quantities are known by their places, in the order in which they were added.
class Quantities {
 public:
  struct Reading {
    std::size_t quantity;
    std::size_t value;
  };

  explicit Quantities(Diagnoser& diagnoser) : diagnoser_(diagnoser) {}

  /// Adds the quantity if it is new, and the value to it if that is.
  Quantity& add(const std::string& name, const std::string& value, Term fact,
                bool is_setting = false);
  /// Has the theory grounded for every value, so that no later reading grounds it again.
  void expect_all() const;

  [[nodiscard]] const std::vector<Quantity>& all() const { return all_; }
  /// Nothing for a fact that is about no quantity, such as the number of a test.
  [[nodiscard]] std::optional<Reading> reading_of(Fact fact) const {
    return fact < readings_.size() ? readings_[fact] : std::nullopt;
  }

 private:
  Diagnoser& diagnoser_;
  std::vector<Quantity> all_;
  absl::flat_hash_map<std::string, std::size_t> places_;
  std::vector<std::optional<Reading>> readings_;
};

}  // namespace culprit::investigation
