/// Reads a term from a stream that gives its text line by line.
#pragma once

#include "prolog/io/stream.hpp"
#include "prolog/syntax/reader.hpp"

namespace culprit::prolog {

struct TermRead {
  std::optional<Term> term;  ///< Nothing at the end of the stream.
  std::vector<NamedVariable> variables;
};

/// Does `text` hold a full stop outside quotes and comments?
bool has_whole_clause(std::string_view text, Heap& heap);

/// Fetches no line beyond the one on which the term ends, so it suits a terminal. After a
/// `SyntaxError` the stream is past the faulty clause.
TermRead read_from(Stream& stream, Syntax& syntax, Heap& heap);

}  // namespace culprit::prolog
