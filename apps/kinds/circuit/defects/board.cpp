#include "apps/kinds/circuit/defects/board.hpp"

#include <algorithm>

namespace culprit::circuit::defects {

TestLog::TestLog(const Sites& sites, std::span<const Test> tests)
    : sites_(sites),
      blocks_(std::max<std::size_t>(1, (tests.size() + tests_per_block - 1) / tests_per_block),
              std::vector<Value>(sites.size())),
      is_read_(sites.size()) {
  for (std::size_t number = 0; number < tests.size(); ++number) {
    for (const auto [wire, is_high] : tests[number]) {
      const Site site = sites.seen_at(wire);
      Value value = at(number / tests_per_block, site);
      (is_high ? value.high : value.low).add(number % tests_per_block);
      set(number / tests_per_block, site, value);
    }
  }
}

void TestLog::set(std::size_t block, Site site, const Value& value) {
  blocks_[block][site] = value;
  if (site >= sites_.input_count() && std::exchange(is_read_[site], 1) == 0) {
    read_sites_.push_back(site);
  }
}

Board::Board(const TestLog& log, std::vector<Defect> defects)
    : log_(log),
      defects_(std::move(defects)),
      defect_places_(sites().size()),
      values_(log.block_count()),
      failing_(log.block_count()) {
  for (std::uint32_t place = 0; place < defects_.size(); ++place) {
    const Defect& defect = defects_[place];
    defect_places_[defect.site] = place + 1;
    for (const Site wire : defect.other_wires()) {
      links_.emplace_back(wire, defect.site);
    }
  }
  for (std::size_t block = 0; block < values_.size(); ++block) {
    simulate(block);
    for (const Site site : log.read_sites()) {
      const TestSet wrong = wrong_at(block, site);
      failing_[block] |= wrong;
      wrong_count_ += static_cast<std::int64_t>(wrong.count());
    }
  }
}

/// Each link from a later site to an earlier one may need one more pass.
void Board::simulate(std::size_t block) {
  std::vector<Value>& values = values_[block];
  values.resize(sites().size());
  const auto value_of = [&](Site site) -> const Value& { return values[site]; };
  const auto is_backward = [](const std::pair<Site, Site>& link) {
    return link.first > link.second;
  };
  for (auto passes = 1 + std::ranges::count_if(links_, is_backward); passes > 0; --passes) {
    for (Site site = 0; site < values.size(); ++site) {
      values[site] = evaluate(site, block, value_of);
    }
  }
}

bool Board::is_wrong_at(Site site) const {
  for (std::size_t block = 0; block < values_.size(); ++block) {
    if (wrong_at(block, site).any()) {
      return true;
    }
  }
  return false;
}

std::vector<bool> Board::fed_by(Site first) const {
  std::vector<bool> is_fed(sites().size());
  for (std::vector<Site> waiting{first}; !waiting.empty();) {
    const Site site = waiting.back();
    waiting.pop_back();
    if (is_fed[site]) {
      continue;
    }
    is_fed[site] = true;
    std::ranges::copy(sites().readers(site), std::back_inserter(waiting));
    for (const auto& [wire, reader] : links_) {
      if (wire == site) {
        waiting.push_back(reader);
      }
    }
  }
  return is_fed;
}

}  // namespace culprit::circuit::defects
