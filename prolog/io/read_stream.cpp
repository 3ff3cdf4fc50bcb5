#include "prolog/io/read_stream.hpp"

namespace culprit::prolog {

bool is_blank(std::string_view text, Heap& heap) {
  Token token;
  try {
    Lexer(text, heap).read(token);
  } catch (const SyntaxError&) {
    return false;
  }
  return token.kind == Token::Kind::EndOfText;
}

std::optional<std::size_t> end_of_clause(std::string_view text, Heap& heap) {
  Lexer lexer(text, heap);
  Token token;
  do {
    try {
      lexer.read(token);
    } catch (const SyntaxError& error) {
      if (std::string_view(error.what()).starts_with("end_of_file")) {
        return std::nullopt;
      }
    }
  } while (!token.is_end());
  return token.kind == Token::Kind::FullStop ? std::optional(lexer.position()) : std::nullopt;
}

TermRead read_from(Stream& stream, Syntax& syntax, Heap& heap) {
  for (std::size_t searched = 0;;) {
    const std::string_view text = stream.unread();
    const bool may_end =
        text.find('.', std::exchange(searched, text.size())) != std::string_view::npos;
    if ((may_end && end_of_clause(text, heap)) || !stream.fetch_line()) {
      break;
    }
  }
  Reader reader(stream.unread(), syntax, heap);
  try {
    const std::optional<Term> term = reader.next();
    stream.consume(reader.end());
    return {term, reader.variables()};
  } catch (const SyntaxError&) {
    stream.consume(reader.end());
    throw;
  }
}

}  // namespace culprit::prolog
