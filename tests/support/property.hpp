/// Seeded property tests. RapidCheck draws the choices, and shrinks those of a failing case.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

namespace culprit::test {

/// From 0 up to, and not including, `count`. Only inside a property. It shrinks towards 0.
std::size_t below(std::size_t count);
inline std::size_t between(std::size_t least, std::size_t most) {
  return least + below(most - least + 1);
}
inline bool one_in(std::size_t count) { return below(count) == count - 1; }
inline std::string one_of(std::initializer_list<const char*> words) {
  return words.begin()[below(words.size())];
}

/// Runs `trial` so many times, and gives what it said of the smallest case that it found fault
/// with. It says nothing of a good case. The variables CULPRIT_SEED and CULPRIT_TRIALS, a factor,
/// change the run.
std::string find_counterexample(int trials, const std::function<std::string()>& trial);

/// Nothing if the two are the same, and else all three.
std::string disagreement(const std::string& context, const std::string& found,
                         const std::string& expected);

}  // namespace culprit::test
