#include "apps/kinds/planning/reports/timetable.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace culprit::planning {

std::int64_t Timetable::end() const {
  return bars.empty() ? 0 : std::ranges::max(bars, {}, &Bar::finish).finish;
}

std::vector<const Bar*> Timetable::by_start() const {
  std::vector<const Bar*> sorted(bars.size());
  std::ranges::transform(bars, sorted.begin(), [](const Bar& bar) { return &bar; });
  std::ranges::stable_sort(sorted, {},
                           [](const Bar* bar) { return std::pair(bar->start, bar->finish); });
  return sorted;
}

std::vector<std::string> gantt_lines(const Timetable& table) {
  constexpr std::int64_t widest = 60;
  const std::int64_t end = std::max<std::int64_t>(table.end(), 1);
  const std::int64_t width = end <= widest ? end * std::min<std::int64_t>(widest / end, 3) : widest;
  const auto column = [&](std::int64_t time) {
    return static_cast<std::size_t>(time * width / end);
  };
  std::size_t name_width = 0;
  for (const Bar& bar : table.bars) {
    name_width = std::max(name_width, bar.step.size());
  }
  const std::size_t time_width = std::to_string(end).size();
  std::vector<std::string> lines;
  for (const Bar* bar : table.by_start()) {
    const std::size_t first = column(bar->start);
    const std::size_t length = std::max<std::size_t>(1, column(bar->finish) - first);
    const std::size_t late =
        bar->overrun == 0 ? 0 : std::clamp<std::size_t>(column(bar->overrun), 1, length);
    const char mark = bar->start == bar->finish ? '|' : (bar->slack == 0 ? '#' : '=');
    lines.push_back(fmt::format("{:<{}}  {:>{}} {:>{}}  {}{}{}", bar->step, name_width, bar->start,
                                time_width, bar->finish, time_width, std::string(first, '.'),
                                std::string(length - late, mark), std::string(late, '!')));
  }
  return lines;
}

}  // namespace culprit::planning
