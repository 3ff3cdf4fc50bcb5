/// Steps in time: what a Gantt chart shows.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "apps/report/page/picture.hpp"

namespace culprit::planning {

struct Bar {
  std::string step;
  std::int64_t start;
  std::int64_t finish;
  /// How much later it could start without moving the end. It is critical at 0.
  std::optional<std::int64_t> slack{};
  std::int64_t overrun = 0;
  std::vector<std::pair<std::size_t, std::int64_t>> needs{};  ///< Of resources, by their places.
};

struct Timetable {
  struct Resource {
    std::string name;
    std::int64_t capacity;
    std::string id;  ///< Of its capacity, as a requirement.
  };

  std::vector<Bar> bars{};  ///< In the order of the model.
  std::vector<Resource> resources{};
  std::optional<std::int64_t> deadline{};

  [[nodiscard]] std::int64_t end() const;
  [[nodiscard]] std::vector<const Bar*> by_start() const;
};

/// A requirement that concerns these steps, so that choosing it on a page lights up their bars.
struct Mark {
  std::string id;
  std::vector<std::string> steps;
  bool is_in_conflict = false;
};

report::Picture gantt_chart(const Timetable& table, std::span<const Mark> marks = {});
/// The same as text, with a line for each step.
std::vector<std::string> gantt_lines(const Timetable& table);

}  // namespace culprit::planning
