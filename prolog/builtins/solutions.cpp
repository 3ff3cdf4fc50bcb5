/// The bags in which `findall/3` keeps answers across backtracking.
#include <deque>

#include "prolog/builtins/arguments.hpp"
#include "prolog/builtins/builtins.hpp"

namespace culprit::prolog {
namespace {

class Bags {
 public:
  explicit Bags(Engine& engine) : engine_(engine) {}

  std::size_t open() {
    // A bag whose choice points are gone was left behind by an exception.
    const std::size_t level = engine_.machine().level().index();
    while (!bags_.empty() && bags_.back().level >= level) {
      bags_.pop_back();
    }
    bags_.push_back({level, {}, {}});
    return bags_.size() - 1;
  }

  void add(Term number, Term answer) {
    Bag& bag = at(number);
    scratch_.assign(answer, engine_.heap(), Attributes::Keep);
    bag.cells.insert(bag.cells.end(), scratch_.image().begin(), scratch_.image().end());
    bag.ends.push_back(bag.cells.size());
    // The answers must fit on the heap in the end, so an endless generator stops here.
    if ((bag.cells.size() + 2 * bag.ends.size()) * sizeof(Term) >
        engine_.machine().memory_limit()) {
      bag = {bag.level, {}, {}};
      resource_error("memory");
    }
  }

  Term close(Term number, Term tail) {
    const Bag bag = std::move(at(number));
    bags_.resize(number.index());
    std::vector<Term> answers;
    answers.reserve(bag.ends.size());
    std::size_t start = 0;
    for (const std::size_t end : bag.ends) {
      answers.push_back(StoredTerm::restore({&bag.cells[start], end - start}, engine_.heap()));
      start = end;
    }
    return engine_.heap().list(answers, tail);
  }

 private:
  struct Bag {
    std::size_t level;
    std::vector<Term> cells;  // The images of the answers, end to end.
    std::vector<std::size_t> ends;
  };

  Bag& at(Term number) {
    if (!number.is_small() || number.index() >= bags_.size()) {
      existence_error("bag", number);
    }
    return bags_[number.index()];
  }

  Engine& engine_;
  std::deque<Bag> bags_;
  StoredTerm scratch_;
};

}  // namespace

void define_solutions(Engine& engine) {
  constexpr auto in_line = Builtin::Kind::Inline;
  const auto bags = std::make_shared<Bags>(engine);
  engine.define(
      "$bag_open", 1,
      [bags](Engine& e, Args args) { return e.unify(args[0], Term::count(bags->open())); },
      in_line);
  engine.define(
      "$bag_add", 2,
      [bags](Engine&, Args args) {
        bags->add(args[0], args[1]);
        return true;
      },
      Builtin::Kind::Test);
  engine.define(
      "$bag_close", 3,
      [bags](Engine& e, Args args) { return e.unify(args[1], bags->close(args[0], args[2])); },
      in_line);
}

}  // namespace culprit::prolog
