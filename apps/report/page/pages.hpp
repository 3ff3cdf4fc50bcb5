/// Each report as one page that works offline, and the parts from which pages are made.
#pragma once

#include "apps/report/abduction_report.hpp"
#include "apps/report/page/html.hpp"
#include "apps/report/page/picture.hpp"

namespace culprit::report {

std::string to_html(const DiagnosisReport& report, const Picture& picture);
std::string to_html(const AbductionReport& report);
/// The proofs of the first explanations, as trees.
Diagram diagram_of(const AbductionReport& report);

/// A line that can be chosen becomes a button, which lights up its parts of the picture.
void add_sections(const std::vector<Section>& sections, const Picture& picture, Markup& html);
void add_figure(const Picture& picture, Markup& html);
/// Says how many items the page had no room for, if any.
void add_rest(std::size_t count, Markup& html);

}  // namespace culprit::report
