/// Asks why the lawn is wet, with a sensor that is written in C++.
#include <culprit/culprit.hpp>
#include <iostream>

int main() {
  culprit::Engine engine;
  engine.define("tap_pressure", 1, [](auto args) { return args[0].unify_integer(3); });
  engine.load(R"(
    :- abducible rained/0, sprinkler/0.
    wet :- rained.
    wet :- tap_pressure(Bar), Bar > 1, sprinkler.
  )");
  for (const culprit::Explanation& explanation : engine.abduce("wet").list) {
    std::cout << explanation.abduced[0] << '\n';
  }
}
