/// What the diagnosis of a plan says beyond its diagnoses.
#pragma once

#include "apps/report/timetable.hpp"

namespace culprit::report {

/// How far one requirement alone would have to move.
struct Leeway {
  std::string id;
  std::int64_t given;
  std::optional<std::int64_t> enough{};
  bool is_exact = true;  ///< Otherwise less may be enough, or some amount where none was found.
};

struct PlanDetails {
  std::vector<Leeway> leeway;
  bool is_too_large = false;  ///< Only the diagnoses with the deadline were looked for.
  Timetable timetable;        ///< One that works, or else the shortest without the deadline.
};

struct OverrunDetails {
  std::int64_t planned_end = 0;
  std::vector<std::int64_t> expected_ends;  ///< By diagnosis.
  Timetable timetable;                      ///< Under the first.
};

}  // namespace culprit::report
