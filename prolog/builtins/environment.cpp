/// Flags, clocks, counters and random numbers.
#include <chrono>
#include <ctime>

#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/builtins/builtins.hpp"

namespace culprit::prolog {
namespace {

/// `'$apply_flag'(Name, Value)`: `library/flags.pl` keeps the flags, and has checked the value.
bool apply_flag(Engine& engine, Args args) {
  const std::string& name = engine.name(atom_argument(args[0]));
  const std::string value = args[1].is_atom() ? engine.name(args[1].atom()) : "";
  if (name == "unknown") {
    engine.flags().unknown_fails = value != "error";
  } else if (name == "occurs_check") {
    engine.trail().set_occurs_check(
        value == "false" ? OccursCheck::Off
                         : (value == "true" ? OccursCheck::Fail : OccursCheck::Error));
    engine.machine().forget_code();
  } else if (name == "double_quotes") {
    constexpr std::array<std::string_view, 4> forms{"codes", "chars", "atom", "string"};
    engine.syntax().double_quotes =
        static_cast<TextForm>(std::find(forms.begin(), forms.end() - 1, value) - forms.begin());
  }
  return true;
}

/// `'$counters'(Calls, Collections, HeapBytes)`.
bool counters(Engine& engine, Args args) {
  const MachineCounters& counted = engine.machine().counters();
  return engine.unify(args[0], Term::count(counted.calls)) &&
         engine.unify(args[1], Term::count(counted.collections)) &&
         engine.unify(args[2], Term::count(engine.heap().size() * sizeof(Term)));
}

}  // namespace

void define_environment(Engine& engine) {
  engine.define("$apply_flag", 2, apply_flag);
  engine.define("$seed", 1, [](Engine& e, Args args) {
    e.evaluator().seed(static_cast<std::uint64_t>(integer_argument(args[0])));
    return true;
  });
  engine.define("$counters", 3, counters);
  engine.define("get_time", 1, [](Engine& e, Args args) {
    const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
    return e.unify(args[0], e.heap().floating(now.count()));
  });
  engine.define("garbage_collect", 0, [](Engine& e, Args) {
    e.machine().collect_soon();
    return true;
  });
}

}  // namespace culprit::prolog
