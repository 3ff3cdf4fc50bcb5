/// Remembers what was worked out for each set of defects, as the search comes back to many.
#pragma once

#include <absl/container/node_hash_map.h>

#include <algorithm>

#include "apps/kinds/circuit/defects/fitting.hpp"

namespace culprit::circuit::defects {

using Fits = std::vector<Fit>;

/// In the order of their sites.
inline std::vector<Defect> defects_of(const Fits& fits) {
  std::vector<Defect> defects(fits.size());
  std::ranges::transform(fits, defects.begin(), &Fit::defect);
  std::ranges::sort(defects, {}, &Defect::site);
  return defects;
}

class Boards {
 public:
  Boards(const TestLog& log, Fitter& fitter) : log_(log), fitter_(fitter) {}

  std::int64_t wrong_count(const Fits& fits) {
    return recall(fits, &Known::wrong_count,
                  [](const Board& board) { return board.wrong_count(); });
  }
  const std::vector<Completion>& completions(const Fits& fits) {
    return recall(fits, &Known::completions,
                  [&](const Board& board) { return fitter_.completions(board); });
  }
  const Fits& steps(const Fits& fits) {
    return recall(fits, &Known::steps,
                  [&](const Board& board) { return fitter_.best_steps(board); });
  }

 private:
  struct Known {
    std::optional<std::int64_t> wrong_count;
    std::optional<std::vector<Completion>> completions;
    std::optional<Fits> steps;
  };
  struct Hash {
    std::size_t operator()(const std::vector<Defect>& defects) const {
      std::size_t hash = 0;
      for (const Defect& defect : defects) {
        hash = absl::HashOf(hash, defect.behaviour, defect.any_wire);
      }
      return hash;
    }
  };

  template <typename Result, typename Work>
  const Result& recall(const Fits& fits, std::optional<Result> Known::*member, const Work& work) {
    std::vector<Defect> defects = defects_of(fits);
    std::optional<Result>& result = known_[defects].*member;
    if (!result) {
      if (!last_ || last_->defects() != defects) {
        last_.emplace(log_, std::move(defects));
      }
      result = work(*last_);
    }
    return *result;
  }

  const TestLog& log_;
  Fitter& fitter_;
  absl::node_hash_map<std::vector<Defect>, Known, Hash> known_;
  std::optional<Board> last_;
};

}  // namespace culprit::circuit::defects
