/// Each report in the format that was asked for. Throws `InputError` for a picture that it lacks.
#pragma once

#include "apps/models/model.hpp"
#include "apps/report/abduction_report.hpp"
#include "apps/report/diagnosis_report.hpp"
#include "apps/report/schedule_report.hpp"

namespace culprit::cli {

enum class Format : std::uint8_t { Text, Json, Html, Svg, Dot };

std::string formatted(const report::DiagnosisReport& report, Format format,
                      const models::Model& model, std::span<const data::Observation> observations);
std::string formatted(const report::ScheduleReport& report, Format format);
std::string formatted(const report::OrdersReport& report, Format format);
std::string formatted(const report::AbductionReport& report, Format format);

}  // namespace culprit::cli
