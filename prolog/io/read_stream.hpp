/// Reads a term from a stream that gives its text line by line.
#pragma once

#include "prolog/io/stream.hpp"
#include "prolog/syntax/reader.hpp"

namespace culprit::prolog {

struct TermRead {
  std::optional<Term> term;  ///< Nothing at the end of the stream.
  std::vector<NamedVariable> variables;
};

/// The place after the first full stop outside quotes and comments, if there is one.
std::optional<std::size_t> end_of_clause(std::string_view text, Heap& heap);
/// Is it all spaces and finished comments?
bool is_blank(std::string_view text, Heap& heap);

/// Fetches no line beyond the one on which the term ends, so it suits a terminal. After a
/// `SyntaxError` the stream is past the faulty clause.
TermRead read_from(Stream& stream, Syntax& syntax, Heap& heap);

}  // namespace culprit::prolog
