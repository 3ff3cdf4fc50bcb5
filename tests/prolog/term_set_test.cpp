#include "prolog/term/term_set.hpp"

#include <catch2/catch.hpp>

#include "prolog/term/inspect.hpp"
#include "tests/support/program.hpp"
#include "tests/support/property.hpp"

namespace culprit::test {
namespace {

/// Some have boxes, many cells or many variables, and so take the key's slow way.
std::string random_key_text(std::size_t depth) {
  if (depth == 0 || one_in(2)) {
    return one_of({"a", "X", "Y", "1", "_", "1.5", "g(A,B,C,D,E,F,G,X)",
                   "[1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9,Y]"});
  }
  const std::string first = random_key_text(depth - 1);
  return one_in(2) ? "f(" + first + ")" : "[" + first + "|" + random_key_text(depth - 1) + "]";
}

TEST_CASE("a set of terms gives the same number to variants, and only to them") {
  const std::string fault = find_counterexample(20, []() -> std::string {
    Program program;
    prolog::Heap& heap = program.engine().heap();
    prolog::TermSet set;
    prolog::TermKey key;
    std::vector<std::pair<prolog::StoredTerm, std::size_t>> seen;
    for (std::size_t count = 0; count < 500; ++count) {
      std::string text = random_key_text(3);
      const prolog::Term term = program.engine().parse(text);
      const std::pair entry(prolog::StoredTerm(term, heap), below(2));
      const auto place = static_cast<std::size_t>(std::ranges::find(seen, entry) - seen.begin());
      key.assign(term, heap);
      key.add_scope(entry.second);
      if (key.is_ground() != prolog::is_ground(term) ||
          set.find(key).has_value() != (place < seen.size()) || set.insert(key) != place ||
          prolog::StoredTerm(set.restore(set.insert(key), heap), heap) != entry.first) {
        return text;
      }
      seen.resize(std::max(seen.size(), place + 1), entry);
    }
    return "";
  });
  INFO(fault);
  CHECK(fault.empty());
}

}  // namespace
}  // namespace culprit::test
