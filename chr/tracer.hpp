/// Follows what rules do: for the trace, for the profile, and to tell why a goal failed.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "chr/program.hpp"

namespace culprit::chr {

/// Rules report to it only when they were compiled to, so others pay nothing.
class Tracer {
 public:
  enum class Event : std::uint8_t { Insert, Wake, Try, Fire, Fail };

  Tracer(Engine& engine, const Program& program) : engine_(engine), program_(program) {}

  /// `rule` is a place in the program's rules. `kept` and `removed` are lists of constraints.
  /// A `Fail` must be given as `serial` what its `Fire` gave.
  std::size_t note(Event event, std::size_t rule, Term kept, Term removed, std::size_t serial);

  /// The tries and firings of each rule, the busiest first.
  [[nodiscard]] std::string profile() const;
  /// The last rule whose body failed for a reason of its own, and not through a later rule.
  [[nodiscard]] std::string last_failure() const;
  void forget();

  bool is_printing = false;

 private:
  struct Counts {
    std::size_t tries = 0;
    std::size_t firings = 0;
  };

  [[nodiscard]] std::string name_of(std::size_t rule) const;
  std::string shown(Term constraints);

  Engine& engine_;
  const Program& program_;
  std::map<std::size_t, Counts> counts_;
  std::size_t serial_ = 0;
  std::size_t failed_serial_ = 0;
  std::optional<std::string> failure_;
  /// A root: the variables shown so far, oldest last. Each is named by its place, as addresses
  /// move.
  Term named_ = "[]"_atom;
};

}  // namespace culprit::chr
