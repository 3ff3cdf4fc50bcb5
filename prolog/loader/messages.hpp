/// Errors in the user's words.
#pragma once

#include <string>

#include "prolog/engine.hpp"
#include "prolog/syntax/lexer.hpp"

namespace culprit::prolog {

/// `file:line:column: ...`, then the line and a caret.
std::string describe_syntax_error(const SyntaxError& error, std::string_view text,
                                  std::string_view file);

/// One line for any ball. An unknown predicate comes with those that may have been meant.
std::string describe_exception(Term ball, Engine& engine);

/// The same, after the clause and the rule in which the machine last threw, if they are known.
std::string describe_uncaught(Term ball, Engine& engine);

bool is_out_of_memory(Term ball, Engine& engine);

}  // namespace culprit::prolog
