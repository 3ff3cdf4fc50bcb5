/// Pictures in SVG, with what a page needs to light up their parts.
#pragma once

#include <map>
#include <span>

#include "apps/report/diagnosis_report.hpp"
#include "apps/report/diagram.hpp"

namespace culprit::report {

struct Picture {
  std::string svg{};      ///< Empty if there is none.
  std::string caption{};  ///< Then it says why.
  /// From a component to the id of an element.
  std::multimap<std::string, std::string> parts{};
};

/// Suspects are shaded, and have their probability in words.
std::string to_dot(const Diagram& diagram, std::span<const Suspect> suspects);
/// The same, laid out by Graphviz.
Picture drawn(const Diagram& diagram, std::span<const Suspect> suspects,
              const std::stop_token& stop);

}  // namespace culprit::report
