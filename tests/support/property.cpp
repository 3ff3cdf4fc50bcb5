#include "tests/support/property.hpp"

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cmath>
#include <cstdlib>

namespace culprit::test {
namespace {

double setting(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stod(value) : 1;
}

}  // namespace

std::size_t below(std::size_t count) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, count));
}

std::string find_counterexample(int trials, const std::function<std::string()>& trial) {
  rc::detail::TestParams parameters;
  parameters.seed = static_cast<std::uint64_t>(setting("CULPRIT_SEED"));
  parameters.maxSuccess = static_cast<int>(std::ceil(trials * setting("CULPRIT_TRIALS")));
  rc::detail::TestListenerAdapter quiet;
  const rc::detail::TestResult result = rc::detail::checkTestable(
      [&] {
        if (const std::string fault = trial(); !fault.empty()) {
          RC_FAIL(fault);
        }
      },
      rc::detail::TestMetadata(), parameters, quiet);
  if (result.is<rc::detail::SuccessResult>()) {
    return "";
  }
  return result.is<rc::detail::FailureResult>()
             ? result.get<rc::detail::FailureResult>().description
             : "RapidCheck gave up";
}

std::string disagreement(const std::string& context, const std::string& found,
                         const std::string& expected) {
  return found == expected ? "" : context + "\nfound:\n" + found + "\nexpected:\n" + expected;
}

}  // namespace culprit::test
