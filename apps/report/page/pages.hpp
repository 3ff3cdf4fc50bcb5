/// Each report as one page that works offline.
#pragma once

#include "apps/report/abduction_report.hpp"
#include "apps/report/page/picture.hpp"
#include "apps/report/schedule_report.hpp"

namespace culprit::page {

std::string to_html(const report::DiagnosisReport& report, const Picture& picture);
std::string to_html(const report::ScheduleReport& report);
std::string to_html(const report::OrdersReport& report);
std::string to_html(const report::AbductionReport& report);

/// The proofs of the first explanations, as trees.
report::Diagram diagram_of(const report::AbductionReport& report);

}  // namespace culprit::page
