/// Reads a PSPLIB `.sm` file (Kolisch and Sprecher, 1996): titled tables between rows of stars.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "apps/input/values.hpp"
#include "apps/planning/readers.hpp"

namespace culprit::planning {
namespace {

using input::Place;

struct NumberRow {
  Place place;
  std::vector<std::int64_t> numbers;
};

/// The lines that start with a digit, from the title to the next stars.
std::vector<NumberRow> table_under(std::string_view title, std::string_view text,
                                   const std::string& file) {
  std::vector<NumberRow> rows;
  std::istringstream lines{std::string(text)};
  bool is_inside = false;
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::string_view content = prolog::trimmed(line);
    if (is_inside && content.starts_with('*')) {
      return rows;
    }
    if (is_inside && content.find_first_of("0123456789") == 0) {
      NumberRow& row = rows.emplace_back(NumberRow{Place::at_line(file, number), {}});
      std::istringstream words{std::string(content)};
      for (std::string word; words >> word;) {
        const std::optional<std::int64_t> value = input::whole_number(word);
        if (!value) {
          row.place.refuse(
              fmt::format("expected a whole number from 0 up, found {}.", input::in_quotes(word)));
        }
        row.numbers.push_back(*value);
      }
    }
    is_inside = is_inside || content.starts_with(title);
  }
  if (!is_inside) {
    Place{file}.refuse(fmt::format("the table {} is missing.", title));
  }
  return rows;
}

void refuse_other_resources(std::string_view text, const std::string& file) {
  for (const std::string_view kind : {"nonrenewable", "doubly constrained"}) {
    const std::size_t start = text.find(kind);
    const std::size_t count =
        start == std::string_view::npos ? start : text.find_first_of("0123456789", start);
    if (count != std::string_view::npos && text[count] != '0') {
      Place::at_line(file,
                     1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, start), '\n')))
          .refuse(fmt::format("{} resources are not supported.", kind));
    }
  }
}

}  // namespace

Plan read_psplib(std::string_view text, const std::string& file) {
  constexpr std::size_t leading = 3;  // The job, its modes, and a count or duration.
  refuse_other_resources(text, file);
  const std::vector<NumberRow> successors = table_under("PRECEDENCE RELATIONS", text, file);
  const std::vector<NumberRow> requests = table_under("REQUESTS/DURATIONS", text, file);
  const std::vector<NumberRow> capacities = table_under("RESOURCEAVAILABILITIES", text, file);
  Plan plan{std::filesystem::path(file).stem(), {}, std::vector<Step>(successors.size()), {}};
  for (const std::int64_t capacity :
       capacities.empty() ? std::vector<std::int64_t>() : capacities[0].numbers) {
    plan.resources.push_back({fmt::format("R{}", plan.resources.size() + 1), capacity});
  }
  for (std::size_t job = 0; job < successors.size(); ++job) {
    const auto& [place, numbers] = successors[job];
    if (numbers.size() < leading || std::cmp_not_equal(numbers[0], job + 1) ||
        std::cmp_not_equal(numbers[2], numbers.size() - leading)) {
      place.refuse(
          fmt::format("expected job {}, its modes, a count, and that many successors.", job + 1));
    }
    if (numbers[1] != 1) {
      place.refuse(fmt::format("job {} has several modes, which is not supported.", job + 1));
    }
    for (const std::int64_t later : std::span(numbers).subspan(leading)) {
      if (later < 1 || std::cmp_greater(later, successors.size())) {
        place.refuse(fmt::format("there is no job {}.", later));
      }
      if (auto& after = plan.steps[static_cast<std::size_t>(later) - 1].after;
          after.empty() || after.back() != job) {
        after.push_back(job);
      }
    }
  }
  if (requests.size() != successors.size()) {
    Place{file}.refuse(
        fmt::format("there are {} jobs, and {} durations.", successors.size(), requests.size()));
  }
  Time total = 0;
  for (std::size_t job = 0; job < requests.size(); ++job) {
    const auto& [place, numbers] = requests[job];
    if (numbers.size() != leading + plan.resources.size() ||
        std::cmp_not_equal(numbers[0], job + 1)) {
      place.refuse(fmt::format("expected job {}, its mode, its duration and {} needs.", job + 1,
                               plan.resources.size()));
    }
    Step& step = plan.steps[job];
    step.id = std::to_string(job + 1);
    if ((total += step.duration = numbers[2]) > input::largest_whole) {
      place.refuse("the durations add up to more than 10^12.");
    }
    for (std::size_t resource = 0; resource < plan.resources.size(); ++resource) {
      if (numbers[leading + resource] > 0) {
        step.needs.push_back({resource, numbers[leading + resource]});
      }
    }
  }
  return plan;
}

}  // namespace culprit::planning
