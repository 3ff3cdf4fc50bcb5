#include "apps/cli/formats.hpp"

#include "apps/report/page/pages.hpp"

namespace culprit::cli {
namespace {

std::string svg_of(const page::Picture& picture) {
  if (picture.svg.empty()) {
    throw InputError(picture.caption);
  }
  return picture.svg;
}

[[noreturn]] void refuse_dot() {
  throw InputError("The picture of a plan is a Gantt chart, and no graph. Use --format svg.");
}

template <typename Report>
std::optional<std::string> without_picture(const Report& report, Format format) {
  if (format == Format::Text || format == Format::Json) {
    return format == Format::Text ? to_text(report) : to_json(report);
  }
  return std::nullopt;
}

page::Picture chart_of(const report::DiagnosisReport& report) {
  if (const auto* overruns = std::get_if<report::OverrunDetails>(&report.details)) {
    return page::gantt_chart(overruns->timetable);
  }
  const auto* plan = std::get_if<report::PlanDetails>(&report.details);
  return plan == nullptr
             ? page::Picture{.caption = "This kind of model has no picture."}
             : page::gantt_chart(plan->timetable,
                                 report.conflict.value_or(std::vector<report::Requirement>()),
                                 report.suspects);
}

}  // namespace

std::string formatted(const report::DiagnosisReport& report, Format format,
                      const models::Model& model, std::span<const data::Observation> observations) {
  if (std::optional<std::string> text = without_picture(report, format)) {
    return std::move(*text);
  }
  const std::optional<report::Diagram> diagram = models::diagram_of(model, observations, report);
  if (format == Format::Dot) {
    if (!diagram) {
      refuse_dot();
    }
    return page::to_dot(*diagram, report.suspects);
  }
  const page::Picture picture = diagram ? page::drawn(*diagram, report.suspects) : chart_of(report);
  return format == Format::Html ? page::to_html(report, picture) : svg_of(picture);
}

std::string formatted(const report::ScheduleReport& report, Format format) {
  if (std::optional<std::string> text = without_picture(report, format)) {
    return std::move(*text);
  }
  if (format == Format::Dot) {
    refuse_dot();
  }
  return format == Format::Html ? page::to_html(report)
                                : svg_of(page::gantt_chart(report.timetable));
}

std::string formatted(const report::OrdersReport& report, Format format) {
  if (format == Format::Svg || format == Format::Dot) {
    throw InputError("--orders has no picture.");
  }
  std::optional<std::string> text = without_picture(report, format);
  return text ? std::move(*text) : page::to_html(report);
}

std::string formatted(const report::AbductionReport& report, Format format) {
  if (std::optional<std::string> text = without_picture(report, format)) {
    return std::move(*text);
  }
  if (format == Format::Html) {
    return page::to_html(report);
  }
  const report::Diagram diagram = page::diagram_of(report);
  return format == Format::Dot ? page::to_dot(diagram, {}) : svg_of(page::drawn(diagram, {}));
}

}  // namespace culprit::cli
