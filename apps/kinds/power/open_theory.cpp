#include "apps/kinds/power/open_theory.hpp"

#include "prolog/loader/loader.hpp"
#include "prolog/machine/query.hpp"

namespace culprit::power {

using investigation::Examiner;

OpenTheory::OpenTheory(const Network& network, const investigation::Options& options)
    : network_(network),
      whole_(leave_whole(network, {})),
      theory_(network, whole_, {}, options),
      quantities_(theory_.diagnoser) {
  prolog::Engine& engine = theory_.diagnoser.engine();
  theory_.diagnoser.declare("report", 3);
  engine.loader().load_text(embedded_text(power_library_files(), "open_reports"), "open reports");
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    const prolog::Checkpoint checkpoint(engine);
    quantities_.add(network.nodes[node], "false", said(node, false));
    quantities_.add(network.nodes[node], "true", said(node, true));
  }
  quantities_.expect_all();
}

prolog::Term OpenTheory::said(std::size_t node, bool has_power) {
  prolog::Engine& engine = theory_.diagnoser.engine();
  return engine.compound(
      "$said", {engine.atom(network_.nodes[node]), engine.atom(has_power ? "lit" : "dark")});
}

std::optional<std::vector<report::Failure>> OpenTheory::failures(std::span<const Call> calls) {
  const prolog::Checkpoint checkpoint(theory_.diagnoser.engine());
  investigation::Diagnoser::Observations observations;
  for (const Call& call : calls) {
    observations.resize(call.observation);
    observations.back().push_back(said(call.node, call.has_power));
  }
  Examiner examiner(theory_.diagnoser, quantities_, observations);
  return examiner.can_predict() ? std::optional(examiner.failures()) : std::nullopt;
}

std::vector<Lighting> OpenTheory::lighting(std::span<const investigation::Weighed> candidates) {
  const investigation::Diagnoser::Observations none;
  std::vector<Lighting> all(candidates.size(), Lighting(network_.nodes.size(), Light::Either));
  Examiner(theory_.diagnoser, quantities_, none)
      .predict({}, candidates, [&](std::size_t place, const std::vector<bool>& is_possible) {
        for (std::size_t node = 0; node < network_.nodes.size(); ++node) {
          const std::vector<investigation::Fact>& facts = quantities_.all()[node].facts;
          if (is_possible[facts[0]] != is_possible[facts[1]]) {
            all[place][node] = is_possible[facts[0]] ? Light::Dark : Light::Lit;
          }
        }
      });
  return all;
}

}  // namespace culprit::power
