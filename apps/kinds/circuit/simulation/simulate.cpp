#include "apps/kinds/circuit/simulation/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "apps/data/csv.hpp"
#include "apps/investigation/evidence.hpp"
#include "apps/kinds/circuit/defects/coverage.hpp"
#include "apps/kinds/circuit/kind.hpp"
#include "apps/kinds/circuit/readers.hpp"
#include "apps/kinds/circuit/simulation/injector.hpp"
#include "apps/report/text.hpp"

namespace culprit::circuit {
namespace {

using defects::Board;
using defects::Site;
using defects::Sites;
using defects::TestLog;
using defects::tests_per_block;

/// Only the values of inputs are kept.
std::vector<Test> read_patterns(const Model& model, const Sites& sites, const std::string& file,
                                const DiagnoseOptions& options) {
  investigation::Evidence evidence(*detail::Access::of(model), options);
  evidence.load(file);
  std::vector<Test> patterns = read_tests(sites.circuit(), evidence.observations()).of_bits;
  for (Test& pattern : patterns) {
    std::erase_if(pattern,
                  [&](Reading each) { return sites.seen_at(each.wire) >= sites.input_count(); });
  }
  if (std::ranges::all_of(patterns, &Test::empty)) {
    data::Place{file}.refuse("it gives no input of the circuit a value.");
  }
  return patterns;
}

std::vector<Test> random_patterns(const Circuit& circuit, std::size_t count,
                                  std::mt19937_64& random) {
  std::vector<Test> patterns(count);
  for (std::size_t start = 0; start < count; start += lane_count) {
    for (const WireId wire : circuit.inputs) {
      const Lanes values = random();
      for (std::size_t lane = 0; lane < std::min(lane_count, count - start); ++lane) {
        patterns[start + lane].push_back({wire, (values >> lane & 1) != 0});
      }
    }
  }
  return patterns;
}

/// The inputs, and then the other wires in the order of their gates.
std::vector<Site> columns_of(const Sites& sites, bool reads_all_wires) {
  std::vector<bool> is_output(sites.size(), reads_all_wires);
  for (const Site site : sites.outputs()) {
    is_output[site] = true;
  }
  std::vector<Site> columns;
  for (Site site = 0; site < sites.wire_count(); ++site) {
    const Site seen = site < sites.input_count() ? site : sites.seen_at(sites.gate(site).output);
    if (site < sites.input_count() || is_output[seen]) {
      columns.push_back(seen);
    }
  }
  return columns;
}

/// Adds a row for each pattern, which must fit one block. True if the defects show in any. An input
/// has the value that was applied, and an unknown value an empty cell.
bool add_rows(const Sites& sites, std::span<const Test> patterns,
              std::vector<defects::Defect> defects, std::span<const Site> columns,
              std::string& text) {
  const TestLog log(sites, patterns);
  const Board healthy(log, {});
  const Board board(log, std::move(defects));
  bool is_shown = false;
  for (std::size_t test = 0; test < patterns.size(); ++test) {
    for (const Site site : columns) {
      const defects::Value& value =
          site < sites.input_count() ? log.at(0, site) : board.values(0)[site];
      is_shown = is_shown || value.high[test] != healthy.values(0)[site].high[test];
      text += value.high[test] ? "1" : (value.low[test] ? "0" : "");
      text += site == columns.back() ? '\n' : ',';
    }
  }
  return is_shown;
}

std::string coverage_text(const std::string& mode, const defects::Coverage& coverage) {
  const auto& [count, shown_count, some_unseen, is_sample] = coverage;
  const double share = static_cast<double>(shown_count) / static_cast<double>(count);
  const char* const lead =
      count - shown_count > some_unseen.size() ? ". Unseen, among others: " : ". Unseen: ";
  return fmt::format("  {:>6}  {}: {} of {}{}{}{}",
                     shown_count == 0 ? "0.0%" : report::percent(share), mode, shown_count,
                     is_sample ? "a sample of " : "", count, some_unseen.empty() ? "" : lead,
                     fmt::join(some_unseen, "; "));
}

void say_coverage(const Sites& sites, std::span<const Test> patterns, std::span<const Site> columns,
                  defects::Modes& modes, const defects::Effort& effort, const Warn& say) {
  TestLog log(sites, patterns);
  const Board healthy(log, {});
  for (std::size_t block = 0; block < log.block_count(); ++block) {
    for (const Site site : columns) {
      log.set(block, site, healthy.values(block)[site]);
    }
  }
  say(fmt::format("Fault coverage of {}:", report::counted(patterns.size(), "pattern")));
  const std::vector<defects::Coverage> all = coverage_of(log, modes, effort);
  for (std::size_t mode = 0; mode < all.size(); ++mode) {
    if (all[mode].count > 0) {
      say(report::printable(coverage_text(modes.names()[mode], all[mode])));
    }
  }
}

}  // namespace

std::string simulate(const Model& model, const Simulation& simulation,
                     const DiagnoseOptions& options, const Warn& say, const std::stop_token& stop) {
  const Circuit& circuit = logic_gates_of(model, "simulate");
  const Sites sites(circuit);
  const std::vector<Site> columns = columns_of(sites, simulation.reads_all_wires);
  if (columns.empty() || simulation.tests > max_file_size / (2 * columns.size())) {
    throw InputError(columns.empty() ? "the circuit has no inputs or outputs."
                                     : "--tests: the file would be larger than can be read back.");
  }
  investigation::Options for_theory = investigation::options_from(
      options, options.warnings != nullptr ? *options.warnings : std::cerr);
  for_theory.engine.stop = stop;
  std::optional<CircuitTheory> theory;
  std::optional<defects::Modes> modes;
  const auto loaded_modes = [&]() -> defects::Modes& {
    return modes ? *modes : modes.emplace(sites, theory.emplace(circuit, for_theory));
  };

  std::mt19937_64 random(simulation.seed);
  Injector injector(sites, loaded_modes, simulation.seed);
  for (const std::string& fault : simulation.faults) {
    injector.add_named(fault, say);
  }
  injector.add_random(simulation.random_faults, simulation.random_mode, random, say);

  std::string text;
  for (const Site site : columns) {
    text += data::csv_cell(sites.wire_name(site)) + (site == columns.back() ? '\n' : ',');
  }
  const std::vector<Test> patterns =
      simulation.patterns ? read_patterns(model, sites, *simulation.patterns, options)
                          : random_patterns(circuit, simulation.tests, random);
  bool is_shown = simulation.faults.empty() && simulation.random_faults == 0;
  for (std::size_t start = 0; start < patterns.size(); start += tests_per_block) {
    const auto some =
        std::span(patterns).subspan(start, std::min(tests_per_block, patterns.size() - start));
    is_shown = add_rows(sites, some, injector.next_defects(), columns, text) || is_shown;
  }
  if (!is_shown) {
    say(simulation.patterns ? "warning: none of these tests shows the faults."
                            : "warning: none of these tests shows the faults. Try more --tests, or "
                              "another --seed.");
  }
  if (simulation.reports_coverage || simulation.patterns) {
    say_coverage(sites, patterns, columns, loaded_modes(), {options.threads, stop}, say);
  }
  return text;
}

}  // namespace culprit::circuit
