/// Pictures in SVG, with what a page needs to light up their parts.
#pragma once

#include <map>
#include <span>

#include "apps/report/diagnosis_report.hpp"
#include "apps/report/diagram.hpp"

namespace culprit::page {

struct Picture {
  std::string svg{};      ///< Empty if there is none.
  std::string caption{};  ///< Then it says why.
  /// From a component to the id of an element.
  std::multimap<std::string, std::string> parts{};
};

/// Suspects are shaded, and have their probability in words.
std::string to_dot(const report::Diagram& diagram, std::span<const report::Suspect> suspects);
/// The same, laid out by Graphviz.
Picture drawn(const report::Diagram& diagram, std::span<const report::Suspect> suspects);

/// `conflict` names requirements, such as `order:floor<column`, and so do the parts.
Picture gantt_chart(const report::Timetable& table,
                    std::span<const report::Requirement> conflict = {},
                    std::span<const report::Suspect> suspects = {});

}  // namespace culprit::page
