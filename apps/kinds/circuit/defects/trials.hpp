/// What inverting each site would do to the readings. In any one test a defect either inverts its
/// site or leaves it right, so this one simulation serves every defect that the site can have.
#pragma once

#include <memory>
#include <stop_token>

#include "apps/kinds/circuit/defects/board.hpp"

namespace culprit::circuit::defects {

/// Of inverting a site in the tests of one block.
struct Effect {
  Tally mended;  ///< The readings that the board got wrong, and would get right.
  Tally broken;  ///< The other way round.
  TestSet helps;
  TestSet harms;
};

/// Only a site with several readers is simulated to the outputs. Any other has the effect of its
/// one reader, in the tests in which it changes that (Hong, 1978).
class Trial {
 public:
  Trial(Site site, std::shared_ptr<const std::vector<Effect>> effects, TestSets passes);

  [[nodiscard]] Site site() const { return site_; }
  /// The tests in which inverting it leaves fewer readings wrong, and more.
  [[nodiscard]] TestSet helps(std::size_t block) const {
    return (*effects_)[block].helps & passes_[block];
  }
  [[nodiscard]] TestSet harms(std::size_t block) const {
    return (*effects_)[block].harms & passes_[block];
  }
  /// How many fewer readings are wrong if it is inverted in these tests.
  [[nodiscard]] std::int64_t gain_in(std::size_t block, const TestSet& tests) const;
  /// The same if it is inverted just where that helps.
  [[nodiscard]] std::int64_t most_gain() const { return most_gain_; }

 private:
  Site site_;
  std::shared_ptr<const std::vector<Effect>> effects_;  // By block.
  TestSets passes_;  // Where a change of this site comes through to the one that was simulated.
  std::int64_t most_gain_ = 0;
};

enum class Wanted : std::uint8_t {
  Completing,  ///< The sites that can mend every reading.
  Helping,     ///< Those that can mend most, up to a few thousand of them.
  All,
};

/// How the work is done, and how much there has been.
struct Effort {
  std::size_t threads = 1;
  std::stop_token stop{};
  std::size_t evaluations = 0;  ///< Of one site in one block.
};

/// Of the sites that have no defect yet: the greatest gain first, and then in their own order.
/// Throws `Interrupted` after a stop.
std::vector<Trial> try_sites(const Board& board, Wanted wanted, Effort& effort);

}  // namespace culprit::circuit::defects
