#include "apps/power/diagnose.hpp"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>

#include "apps/input/model_header.hpp"
#include "apps/power/next_steps.hpp"
#include "apps/report/text.hpp"
#include "prolog/loader/library.hpp"

namespace culprit::power {

std::span<const prolog::EmbeddedFile> power_library_files();

namespace {

using diagnosis::Diagnoser;
using diagnosis::Findings;
using prolog::Term;

/// The theory over a reduced network. A segment goes by the id of its likeliest wire.
class ReducedTheory {
 public:
  ReducedTheory(const Network& network, const Reduction& reduction,
                const diagnosis::Options& options)
      : diagnoser(options), network_(network), reduction_(reduction), options_(options) {
    for (const auto& [name, arity] :
         {std::pair("plant", 2U), {"backup", 2}, {"wire", 3}, {"feeds", 3}, {"fed", 1}}) {
      diagnoser.declare(name, arity);
    }
    for (const std::size_t place : reduction.plants) {
      const Plant& plant = network.plants[place];
      diagnoser.add("plant", {atom(plant.id), node_term(plant.node)});
      diagnoser.add_prior(atom(plant.id), plant.prior);
      if (plant.backup_for) {
        diagnoser.add("backup", {atom(plant.id), atom(network.plants[*plant.backup_for].id)});
      }
    }
    add_segments();
    diagnoser.load_theory(theory_text(), "power theory");
  }

  /// Of the sure calls about one node that say the same, one is enough.
  std::vector<std::string> ask(const Region& region, std::span<const Call> calls) {
    diagnoser.clear("report", 3);
    absl::flat_hash_set<std::pair<std::size_t, bool>> said;
    std::vector<std::string> sure;
    for (const std::size_t place : region.calls) {
      const Call& call = calls[place];
      if (call.doubt != 0 || said.emplace(reduction_.stand_in[call.node], call.has_power).second) {
        diagnoser.add("report",
                      {atom(call.id), node_term(call.node), atom(call.has_power ? "lit" : "dark")});
        diagnoser.add_prior(atom(call.id), call.doubt);
        if (call.doubt == 0) {
          sure.push_back(call.id);
        }
      }
    }
    return sure;
  }

  Findings explain() {
    Findings findings = diagnoser.explain();
    for (diagnosis::Family& family : findings.families) {
      for (diagnosis::Choice& choice : family) {
        if (const auto row = rows_.find(diagnoser.catalogue.id(choice[0])); row != rows_.end()) {
          choice = choice_of(*row->second);
        }
      }
      if (options_.selection.minimality == abduction::Minimality::LeastCost) {
        keep_cheapest(family, diagnoser.catalogue);
      }
    }
    return findings;
  }

  Diagnoser diagnoser;

 private:
  Term atom(std::string_view name) { return diagnoser.engine().atom(name); }
  Term node_term(std::size_t node) { return atom(network_.nodes[reduction_.stand_in[node]]); }
  [[nodiscard]] double prior_of(std::size_t wire) const {
    return network_.wires[wire].prior.value_or(input::default_prior);
  }

  diagnosis::Choice choice_of(const Segment& segment) {
    diagnosis::Choice choice;
    for (const std::size_t wire : segment.wires) {
      if (prior_of(wire) > 0) {
        choice.push_back(diagnoser.catalogue.add(network_.wires[wire].id,
                                                 abduction::cost_of_prior(prior_of(wire))));
      }
    }
    return choice;
  }

  /// Power never comes to a node from one that can get it only through that node.
  void add_segments() {
    const std::size_t root = network_.nodes.size();
    std::vector<graph::Edge> edges;
    for (const Segment& segment : reduction_.segments) {
      edges.push_back(segment.ends);
    }
    for (const std::size_t plant : reduction_.plants) {
      edges.push_back({root, reduction_.stand_in[network_.plants[plant].node]});
    }
    for (std::size_t node = 0; node < root; ++node) {
      if (reduction_.is_fed[node] && reduction_.stand_in[node] == node) {
        edges.push_back({root, node});
        diagnoser.add("fed", {node_term(node)});
      }
    }
    const std::vector<std::size_t> gateway = graph::gateways(root + 1, edges, root);
    for (const Segment& segment : reduction_.segments) {
      const Wire& wire = network_.wires[std::ranges::max(
          segment.wires, {}, [&](std::size_t each) { return prior_of(each); })];
      const Term id = atom(wire.id);
      if (segment.wires.size() > 1) {
        rows_.emplace(wire.id, &segment);
      }
      diagnoser.add_prior(id, wire.prior);
      diagnoser.add("wire", {id, node_term(segment.ends.from), node_term(segment.ends.to)});
      for (const auto [from, to] :
           {segment.ends, graph::Edge{segment.ends.to, segment.ends.from}}) {
        if (!reduction_.is_fed[to] && (gateway[from] != to || !options_.uses_hints)) {
          diagnoser.add("feeds", {node_term(from), id, node_term(to)});
        }
      }
    }
  }

  const Network& network_;
  const Reduction& reduction_;
  const diagnosis::Options& options_;
  absl::flat_hash_map<std::string, const Segment*> rows_;
};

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

/// The usual conflicts need no search: a lit node that no wire leads to, or one behind a dark one.
/// They are the smallest only if everything can fail.
std::vector<std::string> plain_conflict(const Network& network, std::span<const Call> calls) {
  const auto never_fails = [](const auto& component) { return component.prior == 0.0; };
  if (std::ranges::any_of(network.wires, never_fails) ||
      std::ranges::any_of(network.plants, never_fails)) {
    return {};
  }
  const std::vector<std::size_t> gateway = supply_gateways(network);
  std::vector<const Call*> lit_through(network.nodes.size());
  for (const Call& call : calls) {
    if (call.doubt == 0 && call.has_power && gateway[call.node] == graph::none) {
      return {call.id};
    }
    for (std::size_t node = call.node; call.doubt == 0 && call.has_power &&
                                       node < lit_through.size() && lit_through[node] == nullptr;
         node = gateway[node]) {
      lit_through[node] = &call;
    }
  }
  for (const Call& call : calls) {
    if (call.doubt == 0 && !call.has_power && lit_through[call.node] != nullptr) {
      return {call.id, lit_through[call.node]->id};
    }
  }
  return {};
}

/// The reduction trusts the calls, so this needs the whole network.
std::optional<std::vector<report::Requirement>> find_conflict(const Network& network,
                                                              std::span<const Call> calls,
                                                              const diagnosis::Options& options) {
  std::optional ids =
      options.may_reduce() ? plain_conflict(network, calls) : std::vector<std::string>();
  if (ids->empty()) {
    const Reduction whole = leave_whole(network, calls);
    ReducedTheory theory(network, whole, options);
    ids = theory.diagnoser.smallest_conflict(theory.ask(whole.regions[0], calls));
  }
  if (!ids) {
    return std::nullopt;
  }
  std::vector<report::Requirement> conflict;
  for (const Call& call : calls) {
    if (std::ranges::count(*ids, call.id) > 0) {
      conflict.push_back(
          {call.id, fmt::format("{} has {}power (observation {})", network.nodes[call.node],
                                call.has_power ? "" : "no ", call.observation)});
    }
  }
  return conflict;
}

void describe_suspects(const Network& network, std::vector<report::Suspect>& suspects) {
  absl::flat_hash_map<std::string_view, std::string*> by_id;
  for (report::Suspect& suspect : suspects) {
    suspect.description = suspect.id.starts_with("report:") ? "a false report" : "";
    by_id.emplace(suspect.id, &suspect.description);
  }
  for (const Wire& wire : network.wires) {
    if (const auto found = by_id.find(wire.id); found != by_id.end()) {
      *found->second = fmt::format("the wire from {} to {}", network.nodes[wire.ends.from],
                                   network.nodes[wire.ends.to]);
    }
  }
  for (const Plant& plant : network.plants) {
    if (const auto found = by_id.find(plant.id); found != by_id.end()) {
      *found->second = "the plant at " + network.nodes[plant.node];
    }
  }
}

}  // namespace

std::string_view theory_text() { return power_library_files().front().text; }

void warn_of_dead_nodes(const Network& network, const input::Place& file, const input::Warn& warn) {
  const std::vector<bool> powered = powered_nodes(network, Faults(network));
  std::vector<std::string> dead;
  for (std::size_t node = 0; node < powered.size(); ++node) {
    if (!powered[node]) {
      dead.push_back(input::in_quotes(network.nodes[node]));
    }
  }
  if (!dead.empty()) {
    warn(file.warning(fmt::format("even when nothing is faulty, there is no power at {}.",
                                  report::some_of(dead))));
  }
}

report::DiagnosisReport diagnose(const Network& network, std::span<const Call> calls,
                                 const diagnosis::Options& options) {
  report::DiagnosisReport report = diagnosis::blank_report(options);
  report.kind = "power";
  report.model = network.name;
  report.component_noun = "component";
  report.component_count = network.wires.size() + network.plants.size();
  report.fault_model = "consistent";
  report.observation_count = calls.empty() ? 0 : calls.back().observation;
  report.failures = find_failures(network, calls);
  report::PowerDetails& details = report.details.emplace<report::PowerDetails>();
  details.node_count = network.nodes.size();
  details.call_count = calls.size();
  try {
    const Reduction reduction =
        options.may_reduce() ? reduce(network, calls) : leave_whole(network, calls);
    ReducedTheory theory(network, reduction, options);
    std::vector<Findings> parts;
    for (const Region& region : reduction.regions) {
      theory.ask(region, calls);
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
  } catch (const prolog::Interrupted&) {
    return report;
  }
  return report;
}

}  // namespace culprit::power
