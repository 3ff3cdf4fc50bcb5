#include "apps/kinds/circuit/defects/trials.hpp"

#include <algorithm>
#include <bit>
#include <mutex>

#include "base/errors.hpp"
#include "base/in_parallel.hpp"

namespace culprit::circuit::defects {
namespace {

constexpr std::size_t most_helping = 2000;

/// Spreads the inversion of one site over a board, which itself stays as it is.
class Inversion {
 public:
  explicit Inversion(const Board& board)
      : board_(board),
        values_(board.sites().size()),
        is_changed_(values_.size()),
        waiting_(values_.size() / word_size + 1) {}

  Effect effect_of(Site site, std::size_t block) {
    const std::vector<Value>& old = board_.values(block);
    const auto value_of = [&](Site other) -> const Value& {
      return *(is_changed_[other] != 0 ? &values_[other] : &old[other]);
    };
    first_word_ = site / word_size;
    change(site, ValueLogic::negated_if(old[site], true));
    while (const std::optional<Site> next = take_waiting()) {
      ++evaluations;
      if (const Value value = board_.evaluate(*next, block, value_of); value != value_of(*next)) {
        change(*next, value);
      }
    }
    Effect effect;
    for (const Site each : changed_) {
      is_changed_[each] = 0;
      if (board_.log().is_read(each)) {
        const TestSet before = board_.wrong_at(block, each);
        const TestSet after = opposed(values_[each], board_.log().at(block, each));
        effect.mended.add(before & ~after);
        effect.broken.add(after & ~before);
      }
    }
    changed_.clear();
    effect.helps = effect.mended.exceeds(effect.broken);
    effect.harms = effect.broken.exceeds(effect.mended);
    return effect;
  }

  std::size_t evaluations = 0;

 private:
  static constexpr Site word_size = 64;

  [[gnu::always_inline]] void change(Site site, const Value& value) {
    values_[site] = value;
    if (std::exchange(is_changed_[site], 1) == 0) {
      changed_.push_back(site);
    }
    for (const Site reader : board_.sites().readers(site)) {
      wake(reader);
    }
    for (const auto& [wire, reader] : board_.links()) {
      if (wire == site) {
        wake(reader);
        first_word_ = std::min(first_word_, reader / word_size);
      }
    }
  }

  void wake(Site site) { waiting_[site / word_size] |= std::uint64_t{1} << site % word_size; }

  std::optional<Site> take_waiting() {
    for (; first_word_ < waiting_.size(); ++first_word_) {
      if (std::uint64_t& word = waiting_[first_word_]; word != 0) {
        const auto bit = static_cast<Site>(std::countr_zero(word));
        word &= word - 1;
        return first_word_ * word_size + bit;
      }
    }
    return std::nullopt;
  }

  const Board& board_;
  std::vector<Value> values_;  // Of the sites that have changed.
  std::vector<std::uint8_t> is_changed_;
  std::vector<Site> changed_;
  std::vector<std::uint64_t> waiting_;  // One bit for each site that is to be evaluated.
  Site first_word_ = 0;
};

/// Has the site other ways to a reading than through one reader?
bool is_stem(const Board& board, Site site) {
  return board.sites().readers(site).size() != 1 || board.log().is_read(site) ||
         std::ranges::count(board.links(), site, &std::pair<Site, Site>::first) > 0;
}

/// The stems that feed some wrong reading, or for a completion, all of the first 64.
std::vector<Site> stems_to_try(const Board& board, Wanted wanted) {
  const Sites& sites = board.sites();
  std::vector<std::uint64_t> reaches(sites.size());
  std::size_t wrong_count = 0;
  std::uint64_t all = 0;
  for (const Site site : board.log().read_sites()) {
    all |= reaches[site] = board.is_wrong_at(site) ? std::uint64_t{1} << wrong_count++ % 64 : 0;
  }
  for (std::size_t pass = 0; pass <= board.links().size(); ++pass) {
    for (const auto& [wire, reader] : board.links()) {
      reaches[wire] |= reaches[reader];
    }
    for (Site site = sites.size(); site-- > 0;) {
      for (const Site pin : sites.pins(site)) {
        reaches[pin] |= reaches[site];
      }
    }
  }
  std::vector<Site> stems;
  for (Site site = 0; site < sites.size(); ++site) {
    const bool may_help = wanted == Wanted::Completing ? reaches[site] == all : reaches[site] != 0;
    if ((wanted == Wanted::All || may_help) && is_stem(board, site)) {
      stems.push_back(site);
    }
  }
  return stems;
}

/// Of these tests, those in which inverting the pin inverts its reader.
TestSets passing_through(const Board& board, Site pin, Site reader, TestSets tests) {
  for (std::size_t block = 0; block < tests.size(); ++block) {
    const std::vector<Value>& values = board.values(block);
    const Value inverted = ValueLogic::negated_if(values[pin], true);
    tests[block] &=
        opposed(values[reader], board.evaluate(reader, block, [&](Site site) -> const Value& {
          return site == pin ? inverted : values[site];
        }));
  }
  return tests;
}

/// Adds the trials of a stem, and of the tree of sites that feed nothing else.
void try_tree(const Board& board, Site stem, std::int64_t least_gain, Inversion& inversion,
              std::vector<Trial>& trials) {
  const std::size_t block_count = board.log().block_count();
  const auto effects = std::make_shared<std::vector<Effect>>();
  effects->reserve(block_count);
  for (std::size_t block = 0; block < block_count; ++block) {
    effects->push_back(inversion.effect_of(stem, block));
    if (least_gain == board.wrong_count() &&
        (board.failing()[block] & ~effects->back().helps).any()) {
      return;
    }
  }
  std::vector<std::pair<Site, TestSets>> waiting{{stem, TestSets(block_count, ~TestSet())}};
  while (!waiting.empty()) {
    const auto [site, passes] = std::move(waiting.back());
    waiting.pop_back();
    Trial trial(site, effects, passes);
    if (trial.most_gain() < least_gain) {
      continue;
    }
    if (!board.has_defect(site)) {
      trials.push_back(std::move(trial));
    }
    const std::span<const Site> pins = board.sites().pins(site);
    for (auto pin = pins.begin(); pin != pins.end(); ++pin) {
      if (!is_stem(board, *pin) && std::find(pins.begin(), pin, *pin) == pin) {
        waiting.emplace_back(*pin, passing_through(board, *pin, site, passes));
      }
    }
  }
}

void keep_best(std::vector<Trial>& trials, std::size_t most) {
  std::ranges::sort(trials, {},
                    [](const Trial& each) { return std::pair(-each.most_gain(), each.site()); });
  if (trials.size() > most) {
    trials.erase(trials.begin() + static_cast<std::ptrdiff_t>(most), trials.end());
  }
}

}  // namespace

Trial::Trial(Site site, std::shared_ptr<const std::vector<Effect>> effects, TestSets passes)
    : site_(site), effects_(std::move(effects)), passes_(std::move(passes)) {
  for (std::size_t block = 0; block < passes_.size(); ++block) {
    most_gain_ += gain_in(block, helps(block));
  }
}

std::int64_t Trial::gain_in(std::size_t block, const TestSet& tests) const {
  const Effect& effect = (*effects_)[block];
  const TestSet passing = tests & passes_[block];
  return effect.mended.sum_in(passing) - effect.broken.sum_in(passing);
}

std::vector<Trial> try_sites(const Board& board, Wanted wanted, Effort& effort) {
  constexpr std::size_t least_share = 100;
  const std::vector<Site> stems = stems_to_try(board, wanted);
  const std::int64_t least_gain =
      wanted == Wanted::Completing ? board.wrong_count() : (wanted == Wanted::Helping ? 1 : 0);
  const std::size_t most = wanted == Wanted::Helping ? most_helping : SIZE_MAX / 2;
  std::vector<Trial> all;
  std::mutex mutex;
  in_parallel(stems.size(), least_share, effort.threads, [&](std::size_t first, std::size_t step) {
    Inversion inversion(board);
    std::vector<Trial> own;
    for (std::size_t place = first; place < stems.size() && !effort.stop.stop_requested();
         place += step) {
      try_tree(board, stems[place], least_gain, inversion, own);
      if (own.size() > 2 * most) {
        keep_best(own, most);
      }
    }
    const std::lock_guard lock(mutex);
    std::ranges::move(own, std::back_inserter(all));
    effort.evaluations += inversion.evaluations;
  });
  if (effort.stop.stop_requested()) {
    throw Interrupted();
  }
  effort.evaluations += board.sites().size() * board.log().block_count();
  keep_best(all, most);
  return all;
}

}  // namespace culprit::circuit::defects
