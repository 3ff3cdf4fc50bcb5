#include "apps/kinds/power/diagnose.hpp"

#include <fmt/core.h>

#include "apps/kinds/power/conflict.hpp"
#include "apps/kinds/power/facts.hpp"
#include "apps/kinds/power/next_steps.hpp"

namespace culprit::power {

namespace {

using investigation::Findings;

std::vector<report::Failure> find_failures(const Network& network, std::span<const Call> calls) {
  const std::vector<bool> powered = powered_nodes(network, Faults(network));
  std::vector<report::Failure> failures;
  for (const Call& call : calls) {
    if (powered[call.node] != call.has_power) {
      if (failures.empty() || failures.back().number != call.observation) {
        failures.push_back({call.observation, {}});
      }
      failures.back().mismatches.push_back({network.nodes[call.node],
                                            call.has_power ? "false" : "true",
                                            call.has_power ? "true" : "false"});
    }
  }
  return failures;
}

void describe_suspects(const Network& network, std::vector<report::Suspect>& suspects) {
  for (report::Suspect& suspect : suspects) {
    suspect.description = suspect.id.starts_with("report:") ? "a false report" : "";
  }
  const investigation::Descriptions descriptions(suspects);
  for (const Wire& wire : network.wires) {
    if (std::string* description = descriptions.of(wire.id)) {
      *description = fmt::format("the wire from {} to {}", network.nodes[wire.ends.from],
                                 network.nodes[wire.ends.to]);
    }
  }
  for (const Plant& plant : network.plants) {
    if (std::string* description = descriptions.of(plant.id)) {
      *description = "the plant at " + network.nodes[plant.node];
    }
  }
}

}  // namespace

report::DiagnosisReport diagnose(const Network& network, std::span<const Call> calls,
                                 const investigation::Options& options) {
  report::DiagnosisReport report = investigation::blank_report(options);
  report.kind = "power";
  report.model = network.name;
  report.component_noun = "component";
  report.component_count = network.wires.size() + network.plants.size();
  report.fault_model = "consistent";
  report.failures = find_failures(network, calls);
  report::PowerDetails& details = report.details.emplace<report::PowerDetails>();
  details.node_count = network.nodes.size();
  details.call_count = calls.size();
  details.has_own_rules = options.theory_file || !options.rule_files.empty();
  try {
    const Reduction reduction =
        options.may_reduce() ? reduce(network, calls) : leave_whole(network, calls);
    ReducedTheory theory(network, reduction, calls, options);
    std::vector<Findings> parts;
    for (const Region& region : reduction.regions) {
      theory.ask(region);
      if (parts.emplace_back(theory.explain()).families.empty()) {
        break;
      }
    }
    theory.diagnoser.list(parts, report);
    describe_suspects(network, report.suspects);
    if (report.status == report::DiagnosisReport::Status::Unexplained) {
      report.conflict = find_conflict(network, calls, options);
    } else {
      find_next_steps(network, calls, reduction, parts, theory.diagnoser.catalogue, details);
    }
  } catch (const Interrupted&) {
    return report;
  }
  return report;
}

}  // namespace culprit::power
