#include "prolog/term/fault.hpp"

namespace culprit::prolog {

void instantiation_error() { throw Fault("instantiation_error"); }

void type_error(const char* type, Fault::Part culprit) {
  throw Fault("type_error", {type, std::move(culprit)});
}

void domain_error(const char* domain, Term culprit) {
  throw Fault("domain_error", {domain, culprit});
}

void existence_error(const char* kind, Fault::Part culprit) {
  throw Fault("existence_error", {kind, std::move(culprit)});
}

void permission_error(const char* action, const char* kind, Fault::Part culprit) {
  throw Fault("permission_error", {action, kind, std::move(culprit)});
}

void evaluation_error(const char* what) { throw Fault("evaluation_error", {what}); }

void representation_error(const char* what) { throw Fault("representation_error", {what}); }

void resource_error(const char* what) { throw Fault("resource_error", {what}); }

void expected(const char* type, Term culprit) {
  if (culprit.is_variable()) {
    instantiation_error();
  }
  type_error(type, culprit);
}

}  // namespace culprit::prolog
