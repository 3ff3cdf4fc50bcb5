/// An engine with Pfc on.
#pragma once

#include "pfc/pfc.hpp"
#include "tests/support/program.hpp"

namespace culprit::test {

class PfcProgram : public Program {
 public:
  explicit PfcProgram(std::string_view text, const prolog::EngineOptions& options = {})
      : Program(options) {
    engine().install<pfc::Pfc>().switch_on("pfc");
    messages = load(text);
  }
  /// The solutions of `pfc(Goal)`, sorted.
  std::string facts(const std::string& goal) {
    return run("G = (" + goal + "), findall(G, pfc(G), All), msort(All, Sorted), print(Sorted)");
  }

  std::string messages;
};

}  // namespace culprit::test
