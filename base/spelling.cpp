#include "base/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "base/text_file.hpp"

namespace culprit {
namespace {

/// The fewest insertions, deletions, replacements and swaps of neighbours (Damerau, 1964).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(old.begin(), old.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
    older.swap(old);
    old.swap(row);
  }
  return old.back();
}

}  // namespace

std::string_view nearest_name(std::string_view typed, std::span<const std::string> known) {
  constexpr std::size_t longest_compared = 100;
  if (typed.size() > longest_compared) {
    return {};
  }
  const std::string wanted = lower_case(typed);
  std::size_t least = std::min(typed.size(), 2 + typed.size() / 4);
  std::string_view nearest;
  for (const std::string& name : known) {
    if (std::max(name.size(), typed.size()) - std::min(name.size(), typed.size()) > least) {
      continue;
    }
    const std::size_t distance = edit_distance(wanted, lower_case(name));
    if (distance < least) {
      least = distance;
      nearest = name;
    }
  }
  return nearest;
}

std::string did_you_mean(std::string_view typed, std::span<const std::string> known) {
  const std::string_view nearest = nearest_name(typed, known);
  return nearest.empty() ? "" : " Did you mean \"" + std::string(nearest) + "\"?";
}

}  // namespace culprit
