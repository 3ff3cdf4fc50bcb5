/// Draws steps in time, and under them the use of each resource.
#include <algorithm>
#include <cmath>
#include <set>

#include "apps/kinds/planning/plan.hpp"
#include "apps/kinds/planning/reports/timetable.hpp"
#include "apps/report/page/html.hpp"

namespace culprit::planning {
namespace {

using report::escaped;
using report::Markup;
using report::Picture;

class Gantt {
 public:
  explicit Gantt(const Timetable& table) : table_(table), bars_(table.by_start()) {
    end_ = std::max<std::int64_t>(table.end(), 1);
    end_ = std::clamp(table.deadline.value_or(0), end_, 2 * end_);
    if (bars_.size() > most_bars) {
      std::stable_partition(bars_.begin(), bars_.end(),
                            [](const Bar* bar) { return bar->overrun > 0 || bar->slack == 0; });
      bars_.resize(most_bars);
      std::ranges::stable_sort(bars_, {}, &Bar::start);
      picture_.caption =
          fmt::format(" This shows {} of the {} steps.", most_bars, table.bars.size());
    }
    for (const Bar* bar : bars_) {
      picture_.parts.emplace(bar->step, fmt::format("s{}", picture_.parts.size()));
    }
  }

  void add(const Mark& mark) {
    for (const std::string& step : mark.steps) {
      if (const auto bar = picture_.parts.find(step); bar != picture_.parts.end()) {
        picture_.parts.emplace(mark.id, bar->second);
      }
      if (mark.is_in_conflict) {
        in_conflict_.insert(step);
      }
    }
  }

  Picture draw() {
    const std::size_t resources = std::min(table_.resources.size(), most_resources);
    const double height = top + row * static_cast<double>(bars_.size()) +
                          (band + row) * static_cast<double>(resources) + row;
    svg_.add(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" )"
             R"(viewBox="0 0 {0} {1}" font-family="Helvetica,sans-serif" font-size="12">)",
             left + width + right, height);
    svg_.add(R"svg(<pattern id="late" width="6" height="6" patternUnits="userSpaceOnUse" )svg"
             R"svg(patternTransform="rotate(45)"><path d="M0 0h6v6h-6z" fill="#fdeceb"/>)svg"
             R"svg(<path d="M0 0h3v6h-3z" fill="#b3261e"/></pattern><rect width="100%" )svg"
             R"svg(height="100%" fill="white"/>)svg");
    draw_scale(height - row);
    double y = top;
    for (std::size_t place = 0; place < bars_.size(); ++place, y += row) {
      draw_bar(place, y, in_conflict_.contains(bars_[place]->step));
    }
    for (std::size_t place = 0; place < resources; ++place) {
      draw_resource(place, y += band + row);
    }
    if (table_.deadline && *table_.deadline <= end_) {
      picture_.parts.emplace(deadline_id, "deadline");
      svg_.add(R"(<g id="deadline"><path d="M{0:.1f} {1}V{2}" stroke="#b3261e" stroke-width="2" )"
               R"(stroke-dasharray="6 3"/><text x="{0:.1f}" y="{3}" text-anchor="middle" )"
               R"(fill="#8c1d18">deadline {4}</text></g>)",
               x_of(*table_.deadline), top, height - row, height - 6, *table_.deadline);
    }
    picture_.svg = svg_.text() + "</svg>\n";
    picture_.caption.insert(
        0,
        "A critical step cannot start later. A thin line shows how much later another could end.");
    return std::move(picture_);
  }

 private:
  static constexpr std::size_t most_bars = 1000;
  static constexpr std::size_t most_resources = 12;
  static constexpr std::size_t longest_name = 20;
  static constexpr double left = 150;
  static constexpr double width = 520;
  static constexpr double right = 150;
  static constexpr double top = 26;
  static constexpr double row = 22;
  static constexpr double band = 44;

  [[nodiscard]] double x_of(std::int64_t time) const {
    return left + width * static_cast<double>(time) / static_cast<double>(end_);
  }

  void draw_scale(double bottom) {
    const std::int64_t most_ticks = end_ < 100'000 ? 12 : 5;
    std::int64_t step = 1;
    for (int turn = 0; end_ / step > most_ticks; ++turn) {
      step = turn % 3 == 1 ? step / 2 * 5 : step * 2;  // 1, 2, 5, 10, and so on.
    }
    for (std::int64_t time = 0; time <= end_; time += step) {
      svg_.add(R"(<path d="M{0:.1f} {1}V{2}" stroke="#e1e5ea"/><text x="{0:.1f}" y="16" )"
               R"(text-anchor="middle" fill="#5b6672">{3}</text>)",
               x_of(time), top - 4, bottom, time);
    }
  }

  void draw_span(std::int64_t from, std::int64_t to, double y, std::string_view fill) {
    svg_.add(
        R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="14" rx="2" fill="{}" stroke="#24466b"/>)",
        x_of(from), y + 4, std::max(x_of(to) - x_of(from), 2.0), fill);
  }

  void draw_bar(std::size_t place, double y, bool is_in_conflict) {
    const Bar& bar = *bars_[place];
    svg_.add(
        R"(<g id="s{}"><title>{}: {} to {}</title><text x="{}" y="{}" text-anchor="end">{}</text>)",
        place, escaped(bar.step, 100), bar.start, bar.finish, left - 8, y + 15,
        escaped(bar.step, longest_name));
    draw_span(bar.start, bar.finish, y, bar.slack == 0 ? "#2f5d8f" : "#c9dcf0");
    const std::int64_t latest = std::min(bar.finish + bar.slack.value_or(0), end_);
    svg_.add(R"(<path d="M{:.1f} {}H{:.1f}" stroke="#7d8894"/>)", x_of(bar.finish), y + 11,
             x_of(latest));
    const std::int64_t late = std::max(
        bar.overrun, bar.finish - std::max(table_.deadline.value_or(bar.finish), bar.start));
    std::vector<std::string> notes;
    if (late > 0) {
      draw_span(bar.finish - late, bar.finish, y, "url(#late)");
      notes.push_back(bar.overrun > 0 ? fmt::format("overran by {}", bar.overrun) : "late");
    } else if (bar.slack == 0) {
      notes.emplace_back("critical");
    }
    if (is_in_conflict) {
      notes.emplace_back("✗ in the conflict");
    }
    svg_.add(R"(<text x="{:.1f}" y="{}" font-size="11" fill="{}">{}</text></g>)", x_of(latest) + 6,
             y + 15, late > 0 || is_in_conflict ? "#8c1d18" : "#5b6672", fmt::join(notes, ", "));
  }

  void draw_resource(std::size_t place, double base) {
    const auto& [name, capacity, id] = table_.resources[place];
    std::map<std::int64_t, std::int64_t> changes;
    for (const Bar& bar : table_.bars) {
      for (const auto& [resource, amount] : bar.needs) {
        changes[bar.start] += resource == place ? amount : 0;
        changes[bar.finish] -= resource == place ? amount : 0;
      }
    }
    std::int64_t use = 0;
    std::int64_t peak = 0;
    for (auto& [time, change] : changes) {
      change = use += change;
      peak = std::max(peak, use);
    }
    const double unit = band / static_cast<double>(std::max<std::int64_t>({peak, capacity, 1}));
    std::map<long, std::int64_t> columns;  // A point apart, so that the path has a bound.
    for (const auto& [time, amount] : changes) {
      columns[std::lround(x_of(time))] = amount;
    }
    std::string path;
    for (const auto& [x, amount] : columns) {
      path += fmt::format("H{}V{:.1f}", x, base - unit * static_cast<double>(amount));
    }
    picture_.parts.emplace(id, fmt::format("r{}", place));
    svg_.add(
        R"(<g id="r{0}"><text x="{1}" y="{2}" text-anchor="end">{3}</text>)"
        R"(<path d="M{4} {5}{6}z" fill="#d7e8d4" stroke="#3f7a3a"/><path d="M{4} {7:.1f}h{8}" )"
        R"(stroke="#222" stroke-dasharray="2 3"/><text x="{9}" y="{2}" font-size="11" )"
        R"(fill="#5b6672">at most {10} of {11}</text></g>)",
        place, left - 8, base - band / 2 + 4, escaped(name, longest_name), left, base, path,
        base - unit * static_cast<double>(capacity), width, left + width + 6, peak, capacity);
  }

  const Timetable& table_;
  std::vector<const Bar*> bars_;
  std::int64_t end_ = 1;
  std::set<std::string> in_conflict_;
  Markup svg_;
  Picture picture_;
};

}  // namespace

Picture gantt_chart(const Timetable& table, std::span<const Mark> marks) {
  if (table.bars.empty()) {
    return {.caption = "There is no schedule to draw."};
  }
  Gantt gantt(table);
  for (const Mark& mark : marks) {
    gantt.add(mark);
  }
  return gantt.draw();
}

}  // namespace culprit::planning
