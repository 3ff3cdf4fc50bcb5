#include "apps/report/schedule_report.hpp"

#include "apps/report/json_layout.hpp"
#include "apps/report/text.hpp"

namespace culprit::report {

std::string verdict(const ScheduleReport& report) {
  using State = ScheduleReport::Status;
  if (report.status == State::Infeasible) {
    return "There is no schedule. \"culprit diagnose\" on this model says why, and what to change.";
  }
  if (report.status == State::Optimal) {
    return fmt::format("The shortest schedule takes {}.", report.makespan.value_or(0));
  }
  return fmt::format("{}, and none takes less than {}. {}",
                     report.makespan
                         ? fmt::format("The best schedule found takes {}", *report.makespan)
                         : "No schedule was found",
                     report.lower_bound,
                     report.status == State::Stopped ? "The search was stopped."
                                                     : "The plan is too large to prove more.");
}

std::string to_text(const ScheduleReport& report) {
  Text text;
  text.line("{}: {}", report.model, verdict(report));
  if (!report.timetable.bars.empty()) {
    text.line("\nEach step with its start and finish. One drawn with # cannot start later.");
  }
  for (const std::string& line : gantt_lines(report.timetable)) {
    text.line("  {}", line);
  }
  return text.finish();
}

const char* name_of(ScheduleReport::Status status) {
  constexpr std::array statuses{"optimal", "unproved", "infeasible", "stopped"};
  return statuses[static_cast<std::size_t>(status)];
}

std::string to_json(const ScheduleReport& report) {
  Layout layout;
  layout.add("status", name_of(report.status));
  layout.add("model", report.model);
  layout.add("makespan", report.makespan ? Json(*report.makespan) : Json());
  layout.add("optimal", report.status == ScheduleReport::Status::Optimal);
  layout.add("lower_bound", report.lower_bound);
  layout.add_list("schedule", report.timetable.bars, [](const Bar& bar) {
    return Json{{"step", bar.step},
                {"start", bar.start},
                {"finish", bar.finish},
                {"slack", bar.slack.value_or(0)},
                {"critical", bar.slack == 0}};
  });
  return layout.finish();
}

std::string verdict(const OrdersReport& report) {
  if (report.orders.empty() && report.is_complete) {
    return "There is no order. \"culprit diagnose\" on this model says why.";
  }
  return fmt::format(
      "{} of {}. {}", counted(report.orders.size(), "building order"), report.model,
      report.is_complete ? "The list is whole." : "The list is not whole; see --limit.");
}

std::string to_text(const OrdersReport& report) {
  Text text;
  for (const std::vector<std::string>& order : report.orders) {
    text.line("{}", fmt::join(order, ", "));
  }
  text.line("{}{}", report.orders.empty() ? "" : "\n", verdict(report));
  return text.finish();
}

std::string to_json(const OrdersReport& report) {
  Layout layout;
  layout.add("model", report.model);
  layout.add("complete", report.is_complete);
  layout.add_list("orders", report.orders, [](const auto& order) { return Json(order); });
  return layout.finish();
}

}  // namespace culprit::report
