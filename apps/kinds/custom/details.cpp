#include "apps/kinds/custom/details.hpp"

#include <absl/container/flat_hash_map.h>

#include <numeric>

#include "apps/data/graph.hpp"
#include "apps/report/diagnosis_words.hpp"
#include "apps/report/json_layout.hpp"
#include "apps/report/text.hpp"

namespace culprit::custom {

using report::DiagnosisReport;
using report::Diagram;

report::Words SystemDetails::words(const DiagnosisReport& report) const {
  report::Words words{fmt::format("{}, {}", report::counted(system_.components.size(), "component"),
                                  report::counted(report.observation_count, "observation")),
                      likeliest(report, "is faulty", "are faulty"),
                      {failures_section(report, "is")},
                      {next_section(report), account_section(report)}};
  if (report.status == Report::Status::Healthy) {
    words.verdict = "Nothing needs to be faulty: the healthy model explains every observation.";
  } else if (report.status == Report::Status::Unexplained) {
    words.verdict = "No set of faulty components explains these observations.";
    words.caveats = {"Check the readings, the theory, and any priors of 0."};
  }
  return words;
}

void SystemDetails::add_keys(const DiagnosisReport& report, report::Layout& layout) const {
  layout.add_list("families", report.families, report::family_json);
}

std::optional<Diagram> SystemDetails::diagram(const DiagnosisReport& report) const {
  const std::vector<Component>& components = system_.components;
  absl::flat_hash_map<std::string_view, std::size_t> places;
  for (const Component& component : components) {
    places.emplace(component.id.text, places.size());
  }
  std::vector<Diagram::Edge> links;
  std::vector<std::vector<std::size_t>> neighbours(components.size());
  for (std::size_t from = 0; from < components.size(); ++from) {
    for (const auto& [key, value] : components[from].properties) {
      if (const auto to = places.find(value.text);
          to != places.end() && value.kind == components[to->second].id.kind) {
        links.push_back({from, to->second, key});
        neighbours[from].push_back(to->second);
        neighbours[to->second].push_back(from);
      }
    }
  }

  // Of a large model, it shows what is nearest to the suspects and the wrong readings.
  std::vector<std::size_t> starts;
  std::map<std::size_t, std::string> wrong;
  for (const Suspect& suspect : report.suspects) {
    if (places.contains(suspect.id)) {
      starts.push_back(places.at(suspect.id));
    }
  }
  for (const report::Failure& failure : report.failures) {
    for (const auto& [name, expected, observed] : failure.mismatches) {
      if (places.contains(name)) {
        wrong.emplace(starts.emplace_back(places.at(name)), observed);
      }
    }
  }
  constexpr std::size_t most_shown = 60;
  if (components.size() <= most_shown || starts.empty()) {
    starts.resize(components.size());
    std::iota(starts.begin(), starts.end(), 0);
  }

  Diagram diagram;
  std::vector<std::size_t> drawn(components.size(), graph::none);
  for (const std::size_t place : graph::spread_from(starts, neighbours, most_shown)) {
    const std::string& id = components[place].id.text;
    Diagram::Node node{{id}, Diagram::Node::Shape::Box, {id}, wrong.contains(place)};
    if (node.is_failing) {
      node.lines.push_back(wrong[place]);
    }
    drawn[place] = diagram.add(std::move(node));
  }
  for (const Diagram::Edge& link : links) {
    if (std::max(drawn[link.from], drawn[link.to]) != graph::none &&
        diagram.edges.size() < 2 * Diagram::most_nodes) {
      diagram.edges.push_back({drawn[link.from], drawn[link.to], link.label});
    }
  }
  if (diagram.nodes.size() < components.size() || diagram.edges.size() < links.size()) {
    diagram.caption =
        fmt::format("This shows {} of the {} components, and {} of the {} links.",
                    diagram.nodes.size(), components.size(), diagram.edges.size(), links.size());
  }
  return diagram;
}

}  // namespace culprit::custom
