/// An engine whose output a test can read.
#pragma once

#include <sstream>
#include <string>

#include "prolog/engine.hpp"

namespace culprit::test {

class Program {
 public:
  explicit Program(prolog::EngineOptions options = {});

  prolog::Engine& engine() { return engine_; }
  /// Loads it as `test.pl`, and gives the warnings and errors.
  std::string load(std::string_view text);
  std::string load_file(const std::string& path);
  /// What the goal writes, followed by `<failed>` or `<Ball>` unless it succeeds. Of an error,
  /// only the formal part is shown.
  std::string run(std::string_view goal);
  /// The list of all answers, as `print/1` writes it.
  std::string all(const std::string& each, const std::string& goal);

 private:
  prolog::EngineOptions with_streams(prolog::EngineOptions options);

  std::ostringstream output_;
  std::ostringstream messages_;
  prolog::Engine engine_;
};

/// Collects garbage after every few cells.
inline const prolog::EngineOptions restless_collector{.collect_every = 8};
inline const prolog::EngineOptions little_memory{.memory_limit = 8 << 20, .collect_every = 1 << 16};

}  // namespace culprit::test
