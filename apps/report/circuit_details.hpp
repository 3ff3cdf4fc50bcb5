/// What the report on a circuit says beyond its diagnoses. Tests count from 1.
#pragma once

#include <cstdint>
#include <optional>

#include "apps/report/findings.hpp"

namespace culprit::report {

/// The measurement that would tell most.
struct Probe {
  std::string wire;
  std::size_t test;
  double bits;
};

using Pattern = std::vector<std::pair<std::string, bool>>;

/// A new test that tells two diagnoses apart.
struct Separation {
  enum class Outcome : std::uint8_t { Found, Impossible, Unknown };

  std::vector<std::string> first;
  std::vector<std::string> second;
  Outcome outcome = Outcome::Unknown;
  Pattern inputs{};
  Pattern outputs{};  ///< Those that differ, as they are under the first.
};

struct Unexercised {
  std::string gate;
  std::string count;
  std::vector<std::string> patterns;  ///< Empty for a wide gate.
};

/// How one set of gates explains the tests.
struct Account {
  /// A value is missing where the tests leave it open.
  struct Value {
    std::size_t test;
    std::string gate;
    std::optional<bool> gave;
    std::optional<bool> due;
  };
  /// Gates that cannot all be healthy. Of the set, only `met_by` is among them.
  struct Conflict {
    std::size_t test;
    std::string met_by;
    std::vector<std::string> gates;
  };

  std::vector<std::string> faults;
  std::vector<std::size_t> unexplained{};
  std::vector<Value> values{};
  std::vector<Conflict> conflicts{};
  bool is_ruled_out = false;  ///< By the fault model, a prior or a rule, and not by one test.
};

struct CircuitDetails {
  std::vector<Family> families;  ///< Of all the diagnoses found, the likeliest first.
  std::size_t scan_cells = 0;
  std::optional<Probe> probe;
  std::vector<Separation> separations;
  std::optional<std::vector<Unexercised>> unexercised;
  std::optional<Account> account;
};

}  // namespace culprit::report
