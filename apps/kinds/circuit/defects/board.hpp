/// A circuit with some defects, simulated in all tests.
#pragma once

#include "apps/kinds/circuit/defects/defect.hpp"

namespace culprit::circuit::defects {

/// What the tester applied and saw.
class TestLog {
 public:
  TestLog(const Sites& sites, std::span<const Test> tests);

  [[nodiscard]] const Sites& sites() const { return sites_; }
  [[nodiscard]] std::size_t block_count() const { return blocks_.size(); }
  /// What was applied at an input, or read at any other site.
  [[nodiscard]] const Value& at(std::size_t block, Site site) const { return blocks_[block][site]; }
  /// Those that are no inputs, and that some test reads.
  [[nodiscard]] const std::vector<Site>& read_sites() const { return read_sites_; }
  [[nodiscard]] bool is_read(Site site) const { return is_read_[site] != 0; }
  void set(std::size_t block, Site site, const Value& value);

 private:
  const Sites& sites_;
  std::vector<std::vector<Value>> blocks_;  // By block and site.
  std::vector<Site> read_sites_;
  std::vector<std::uint8_t> is_read_;
};

/// An unknown input makes a value unknown. Such a value never counts as wrong, and no defect
/// changes it.
class Board {
 public:
  /// At most one defect for each site. They must not feed one another in a circle.
  Board(const TestLog& log, std::vector<Defect> defects);

  [[nodiscard]] const TestLog& log() const { return log_; }
  [[nodiscard]] const Sites& sites() const { return log_.sites(); }
  [[nodiscard]] const std::vector<Defect>& defects() const { return defects_; }
  [[nodiscard]] bool has_defect(Site site) const { return defect_places_[site] != 0; }
  [[nodiscard]] const std::vector<Value>& values(std::size_t block) const { return values_[block]; }

  /// The tests in which the site was read, and was not as on this board.
  [[nodiscard]] TestSet wrong_at(std::size_t block, Site site) const {
    return opposed(values_[block][site], log_.at(block, site));
  }
  [[nodiscard]] bool is_wrong_at(Site site) const;
  /// The tests that have such a reading.
  [[nodiscard]] const TestSets& failing() const { return failing_; }
  /// The number of such readings.
  [[nodiscard]] std::int64_t wrong_count() const { return wrong_count_; }

  /// Each wire that a defect reads beyond its pins, with the site of that defect.
  [[nodiscard]] const std::vector<std::pair<Site, Site>>& links() const { return links_; }
  /// By site: can a change at `first` reach it?
  [[nodiscard]] std::vector<bool> fed_by(Site first) const;

  /// What a site gives, if the others give what `value_of` says.
  template <typename ValueOf>
  [[nodiscard, gnu::always_inline]] Value evaluate(Site site, std::size_t block,
                                                   const ValueOf& value_of) const {
    const Site* const pins = sites().pins(site).data();
    const Value right =
        site < sites().input_count()
            ? log_.at(block, site)
            : sites().function(site, ValueLogic(), [&](std::size_t pin) -> const Value& {
                return value_of(pins[pin]);
              });
    return has_defect(site) ? under_defect(site, block, right, value_of) : right;
  }

 private:
  template <typename ValueOf>
  [[nodiscard, gnu::noinline]] Value under_defect(Site site, std::size_t block, Value right,
                                                  const ValueOf& value_of) const {
    const Defect& defect = defects_[defect_places_[site] - 1];
    const Value gives = value_under(*defect.behaviour, site, right, value_of(defect.any_wire),
                                    sites(), ValueLogic(), value_of);
    const TestSet acts =
        defect.active.empty() ? right.known() : right.known() & defect.active[block];
    return {(gives.high & acts) | (right.high & ~acts), (gives.low & acts) | (right.low & ~acts)};
  }

  void simulate(std::size_t block);

  const TestLog& log_;
  std::vector<Defect> defects_;
  std::vector<std::uint32_t> defect_places_;  // By site. They count from 1.
  std::vector<std::pair<Site, Site>> links_;
  std::vector<std::vector<Value>> values_;  // By block and site.
  TestSets failing_;
  std::int64_t wrong_count_ = 0;
};

}  // namespace culprit::circuit::defects
