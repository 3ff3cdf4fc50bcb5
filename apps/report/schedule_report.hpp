/// The answers of `culprit plan`.
#pragma once

#include "apps/report/timetable.hpp"

namespace culprit::report {

struct ScheduleReport {
  /// `Unproved` is for a plan that is too large to search to the end.
  enum class Status : std::uint8_t { Optimal, Unproved, Infeasible, Stopped };

  std::string model;
  Status status = Status::Stopped;
  std::optional<std::int64_t> makespan{};  ///< If there is a schedule.
  std::int64_t lower_bound = 0;
  Timetable timetable{};
};

struct OrdersReport {
  std::string model;
  std::vector<std::vector<std::string>> orders{};
  bool is_complete = false;
  bool is_stopped = false;
};

std::string verdict(const ScheduleReport& report);
std::string to_text(const ScheduleReport& report);
const char* name_of(ScheduleReport::Status status);
std::string to_json(const ScheduleReport& report);
std::string verdict(const OrdersReport& report);
std::string to_text(const OrdersReport& report);
std::string to_json(const OrdersReport& report);

}  // namespace culprit::report
