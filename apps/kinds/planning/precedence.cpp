#include "apps/kinds/planning/precedence.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <numeric>

#include "apps/data/graph.hpp"

namespace culprit::planning {
namespace {

std::vector<graph::Edge> edges_of(const Plan& plan) {
  std::vector<graph::Edge> edges;
  for (std::size_t step = 0; step < plan.steps.size(); ++step) {
    for (const std::size_t earlier : plan.steps[step].after) {
      edges.push_back({earlier, step});
    }
  }
  return edges;
}

Time work_bound(const Plan& plan) {
  std::vector<mpz_class> work(plan.resources.size());
  for (const Step& step : plan.steps) {
    for (const auto [resource, amount] : step.needs) {
      work[resource] += mpz_class(amount) * step.duration;
    }
  }
  Time bound = 0;
  for (std::size_t resource = 0; resource < work.size(); ++resource) {
    if (const std::int64_t capacity = plan.resources[resource].capacity; capacity > 0) {
      bound = std::max(bound, mpz_class((work[resource] + capacity - 1) / capacity).get_si());
    }
  }
  return bound;
}

}  // namespace

std::vector<std::size_t> circles_of(const Plan& plan) {
  return graph::strong_components(plan.steps.size(), edges_of(plan));
}

bool is_possible(const Plan& plan) {
  const std::vector<std::size_t> circle = circles_of(plan);
  const auto is_circular = [&](graph::Edge edge) {
    return circle[edge.from] == circle[edge.to] && plan.steps[edge.from].duration > 0;
  };
  const auto is_greedy = [&](const Step& step) {
    return step.duration > 0 && std::ranges::any_of(step.needs, [&](Need need) {
             return need.amount > plan.resources[need.resource].capacity;
           });
  };
  return std::ranges::none_of(edges_of(plan), is_circular) &&
         std::ranges::none_of(plan.steps, is_greedy);
}

Precedence::Precedence(const Plan& plan)
    : before(plan.steps.size()),
      behind(before.size()),
      earliest(before.size()),
      tail(before.size()) {
  const std::vector<std::size_t> circle = circles_of(plan);
  std::vector<std::size_t> first(before.size(), graph::none);
  std::vector<std::size_t> last(before.size());
  std::vector<graph::Edge> edges;
  for (std::size_t step = 0; step < before.size(); ++step) {
    if (first[circle[step]] == graph::none) {
      first[circle[step]] = step;
    } else {
      edges.push_back({last[circle[step]], step});
    }
    last[circle[step]] = step;
    Time& start = earliest[first[circle[step]]];
    start = std::max(start, plan.steps[step].not_before);
  }
  for (const auto [from, to] : edges_of(plan)) {
    if (circle[from] != circle[to]) {
      edges.push_back({last[circle[from]], first[circle[to]]});
    }
  }
  for (const auto [from, to] : edges) {
    before[to].push_back(from);
    behind[from].push_back(to);
  }
  order = graph::topological_order(before.size(), edges).vertices;
  for (const std::size_t step : order) {
    for (const std::size_t earlier : before[step]) {
      earliest[step] = std::max(earliest[step], earliest[earlier] + plan.steps[earlier].duration);
    }
  }
  lower_bound = std::max(work_bound(plan), makespan_of(plan, earliest));
  for (auto step = order.rbegin(); step != order.rend(); ++step) {
    for (const std::size_t later : behind[*step]) {
      tail[*step] = std::max(tail[*step], tail[later]);
    }
    tail[*step] += plan.steps[*step].duration;
  }
}

Time common_unit(const Plan& plan) {
  Time unit = 0;
  for (const Step& step : plan.steps) {
    unit = std::gcd(unit, std::gcd(step.duration, step.not_before));
  }
  return std::max<Time>(unit, 1);
}

Plan in_units_of(Time unit, Plan plan) {
  for (Step& step : plan.steps) {
    step.duration /= unit;
    step.not_before /= unit;
  }
  if (plan.deadline) {
    *plan.deadline /= unit;
  }
  return plan;
}

Time serial_horizon(const Plan& plan) {
  Time latest_start = 0;
  Time total = 0;
  for (const Step& step : plan.steps) {
    latest_start = std::max(latest_start, step.not_before);
    total += step.duration;
  }
  return latest_start + total;
}

}  // namespace culprit::planning
