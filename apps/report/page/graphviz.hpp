/// Runs Graphviz's `dot`, which need not be installed.
#pragma once

#include <stdexcept>
#include <string>

namespace culprit::page {

/// The message is for the user.
class NoLayout : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Gives SVG, or throws `NoLayout`.
std::string lay_out(std::string_view dot);

}  // namespace culprit::page
