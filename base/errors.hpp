/// The ways in which work ends early, and the way in which it warns.
#pragma once

#include <culprit/error.hpp>
#include <functional>
#include <string>

namespace culprit {

/// Something is wrong with what the user gave. The message names the file and the place.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A stop was requested. Prolog code cannot catch this.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// Takes a whole message, with its place.
using Warn = std::function<void(const std::string&)>;

}  // namespace culprit
