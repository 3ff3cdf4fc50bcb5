/// The standard errors, as C++ code throws them.
#pragma once

#include <exception>
#include <string>
#include <variant>
#include <vector>

#include "prolog/term/term.hpp"

namespace culprit::prolog {

/// The formal part of an error. The machine turns it into `error(Formal, Context)` before it
/// unwinds the heap, so the terms in it need no copy.
class Fault : public std::exception {
 public:
  /// A string stands for the atom of that name, and a functor for `Name/Arity`.
  using Part = std::variant<std::string, Term, Functor>;

  explicit Fault(std::string name, std::vector<Part> parts = {})
      : name_(std::move(name)), parts_(std::move(parts)) {}

  [[nodiscard]] const char* what() const noexcept override { return name_.c_str(); }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

 private:
  std::string name_;
  std::vector<Part> parts_;
};

// These throw. They are out of line to keep their callers small.
[[noreturn]] void instantiation_error();
[[noreturn]] void type_error(const char* type, Fault::Part culprit);
[[noreturn]] void domain_error(const char* domain, Term culprit);
[[noreturn]] void existence_error(const char* kind, Fault::Part culprit);
[[noreturn]] void permission_error(const char* action, const char* kind, Fault::Part culprit);
[[noreturn]] void evaluation_error(const char* what);
[[noreturn]] void representation_error(const char* what);
[[noreturn]] void resource_error(const char* what);
/// An instantiation error for a variable, and a type error for anything else.
[[noreturn]] void expected(const char* type, Term culprit);

}  // namespace culprit::prolog
