/// What the library throws. Include <culprit/culprit.hpp>, which has this too.
#pragma once

#include <stdexcept>

namespace culprit {

/// Bad input, an exception that a goal did not catch, a stopped query, or misuse. The message is
/// written for the user, and names the file and the place where there is one.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace culprit
