/// Narrows an outage down by asking at one node after another. Give it models/town.json.
#include <culprit/culprit.hpp>
#include <iostream>
#include <set>

int main(int argc, char** argv) {
  try {
    culprit::Investigation outage(culprit::Model::read(argc > 1 ? argv[1] : "town.json"));
    outage.clear_observations();
    outage.observe({{"harbour", false}, {"mill", true}, {"heights", true}});

    // This stands in for the telephone.
    const std::set<std::string> dark{"school", "harbour"};
    culprit::Report report = outage.diagnose();
    for (; report.probe(); report = outage.diagnose()) {
      const std::string& node = report.probe()->name;
      std::cout << node << (dark.contains(node) ? " is dark\n" : " has power\n");
      outage.observe({{node, !dark.contains(node)}});
    }
    std::cout << "Send the crew to " << report.suspects().at(0).description << ".\n";
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
