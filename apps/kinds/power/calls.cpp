/// Turns observations into calls.
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>
#include <gmpxx.h>

#include <algorithm>

#include "apps/data/values.hpp"
#include "apps/kinds/power/readers.hpp"

namespace culprit::power {
namespace {

double doubt_in(const data::Observation& observation, std::size_t node_count) {
  const auto given = std::ranges::find(observation.readings, node_count, &data::Reading::name);
  if (given == observation.readings.end()) {
    return 0;
  }
  std::string_view text = given->value;
  const bool is_percent = text.ends_with('%');
  text.remove_suffix(is_percent ? 1 : 0);
  const mpq_class reliability =
      mpq_class(data::exact_number(text).value_or("0")) / (is_percent ? 100 : 1);
  if (sgn(reliability) <= 0 || cmp(reliability, 1) > 0) {
    observation.place.refuse(
        fmt::format("the reliability is {}. It is a probability: above 0, and at most 1.",
                    data::in_quotes(given->value)));
  }
  return mpq_class(1 - reliability).get_d();
}

}  // namespace

std::vector<std::string> observable_names(const Network& network) {
  std::vector<std::string> names = network.nodes;
  if (std::ranges::count(names, "reliability") == 0) {
    names.emplace_back("reliability");
  }
  return names;
}

std::vector<Call> read_calls(const Network& network,
                             std::span<const data::Observation> observations) {
  std::vector<Call> calls;
  std::vector<std::size_t> counts(network.nodes.size());
  for (std::size_t number = 1; number <= observations.size(); ++number) {
    const data::Observation& observation = observations[number - 1];
    const double doubt = doubt_in(observation, network.nodes.size());
    for (const auto& [node, value] : observation.readings) {
      if (node == network.nodes.size()) {
        continue;
      }
      const std::optional<bool> has_power = data::truth_value(value);
      if (!has_power) {
        observation.place.refuse(
            fmt::format("the value {} of {} is not true or false. Leave it empty if it is unknown.",
                        data::in_quotes(value), data::in_quotes(network.nodes[node])));
      }
      calls.push_back({"report:" + network.nodes[node], number, node, *has_power, doubt});
      ++counts[node];
    }
  }
  absl::flat_hash_set<std::string_view> numbered_ids;
  for (Call& call : calls) {
    call.id += counts[call.node] > 1 ? fmt::format("#{}", call.observation) : "";
    if (call.id.find('#') != std::string::npos && !numbered_ids.insert(call.id).second) {
      observations[call.observation - 1].place.refuse(fmt::format(
          "two reports would both be called {}. Rename the node with \"#\" in its name.",
          data::in_quotes(call.id)));
    }
  }
  std::ranges::sort(calls, {},
                    [](const Call& call) { return std::pair(call.observation, call.node); });
  return calls;
}

}  // namespace culprit::power
