/// Reads and writes the JSON model of a plan.
#include <fmt/format.h>

#include <algorithm>

#include "apps/data/values.hpp"
#include "apps/kinds/planning/readers.hpp"
#include "base/spelling.hpp"

namespace culprit::planning {
namespace {

using data::in_quotes;
using data::Json;
using data::quoted_json;

class Names {
 public:
  explicit Names(const char* noun) : noun_(noun) {}

  void add(const std::string& name, const Json& where) {
    if (!places_.emplace(name, names_.size()).second) {
      where.place().refuse(fmt::format("the id {} is used twice.", in_quotes(name)));
    }
    names_.push_back(name);
  }
  [[nodiscard]] std::size_t find(const std::string& name, const Json& where) const {
    const auto found = places_.find(name);
    if (found == places_.end()) {
      where.place().refuse(
          fmt::format("there is no {} {}.{}", noun_, in_quotes(name), did_you_mean(name, names_)));
    }
    return found->second;
  }

 private:
  const char* noun_;
  std::vector<std::string> names_;
  absl::flat_hash_map<std::string, std::size_t> places_;
};

Step read_step(const Json& unnamed, const Names& steps, const Names& resources, const Warn& warn) {
  Step step{unnamed.at("id").name()};
  const Json json = unnamed.known_as(step.id);
  json.warn_of_other_keys({"id", "duration", "after", "not_before", "needs", "prior"}, warn);
  step.prior = data::read_prior(json);
  if (const std::optional<Json> duration = json.find("duration")) {
    step.duration = duration->whole();
  }
  if (const std::optional<Json> time = json.find("not_before")) {
    step.not_before = time->whole();
  }
  for (const Json& earlier : json.items_under("after")) {
    step.after.push_back(steps.find(earlier.name(), earlier));
  }
  std::ranges::sort(step.after);
  step.after.erase(std::unique(step.after.begin(), step.after.end()), step.after.end());
  const std::optional<Json> needs = json.find("needs");
  for (std::size_t place = 0; needs && place < needs->keys().size(); ++place) {
    const Need need{resources.find(needs->keys()[place], *needs), needs->member(place).whole()};
    if (need.amount > 0) {
      step.needs.push_back(need);
    }
  }
  return step;
}

}  // namespace

Plan read_json_plan(const Json& model, const std::string& fallback_name, const Warn& warn) {
  Plan plan{data::read_header(model, fallback_name), {}, {}, {}};
  model.warn_of_other_keys(
      {"kind", "version", "name", "resources", "deadline", "steps", "observations", "$schema"},
      warn);
  Names resources("resource");
  const std::optional<Json> capacities = model.find("resources");
  for (std::size_t place = 0; capacities && place < capacities->keys().size(); ++place) {
    plan.resources.push_back({capacities->keys()[place], capacities->member(place).whole()});
    resources.add(plan.resources.back().name, *capacities);
  }
  if (const std::optional<Json> deadline = model.find("deadline")) {
    plan.deadline = deadline->whole();
  }
  Names steps("step");
  const std::vector<Json> items = model.at("steps").items();
  for (const Json& step : items) {
    steps.add(step.at("id").name(), step);
  }
  Time total = 0;
  for (const Json& step : items) {
    total += plan.steps.emplace_back(read_step(step, steps, resources, warn)).duration;
    if (total > data::largest_whole) {
      step.place().refuse("the durations add up to more than 10^12. Use a larger unit.");
    }
  }
  return plan;
}

void write_json(const Plan& plan, data::ModelText& text) {
  std::vector<std::string> items;
  for (const auto& [name, capacity] : plan.resources) {
    items.push_back(fmt::format("{}: {}", quoted_json(name), capacity));
  }
  text.add("resources", fmt::format("{{{}}}", fmt::join(std::exchange(items, {}), ", ")));
  if (plan.deadline) {
    text.add("deadline", std::to_string(*plan.deadline));
  }
  for (const Step& step : plan.steps) {
    std::vector<std::string> after;
    for (const std::size_t earlier : step.after) {
      after.push_back(quoted_json(plan.steps[earlier].id));
    }
    std::vector<std::string> needs;
    for (const auto [resource, amount] : step.needs) {
      needs.push_back(fmt::format("{}: {}", quoted_json(plan.resources[resource].name), amount));
    }
    items.push_back(fmt::format(
        R"({{"id": {}, "duration": {}, "after": [{}], "needs": {{{}}}{}{}}})", quoted_json(step.id),
        step.duration, fmt::join(after, ", "), fmt::join(needs, ", "),
        step.not_before == 0 ? "" : fmt::format(R"(, "not_before": {})", step.not_before),
        data::prior_text(step.prior)));
  }
  text.add_list("steps", items);
}

}  // namespace culprit::planning
