/// Reading and writing characters, bytes and lines.
#include "base/utf8.hpp"
#include "prolog/arithmetic/evaluator.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/builtins/builtins.hpp"
#include "prolog/builtins/stream_arguments.hpp"
#include "prolog/syntax/text_term.hpp"

namespace culprit::prolog {
namespace {

enum class Unit : std::uint8_t { Char, Code, Byte };

template <Unit Kind, bool Consumes>
bool read_unit(Engine& engine, Stream& stream, Args args) {
  AtomTable& atoms = engine.syntax().atoms;
  const Term end = Kind == Unit::Char ? "end_of_file"_atom : Term::integer(-1);
  if (!args[0].is_variable() && args[0] != end &&
      !(Kind == Unit::Char ? character_of(args[0], atoms).has_value() : args[0].is_small())) {
    type_error(Kind == Unit::Char ? "character" : "integer", args[0]);
  }
  check_not_past_end(stream, engine);
  if (stream.is_at_end()) {
    stream.is_past_end = stream.is_past_end || Consumes;
    return engine.unify(args[0], end);
  }
  std::size_t size = 0;
  const char32_t code = Kind == Unit::Byte ? static_cast<unsigned char>(stream.unread()[size++])
                                           : next_utf8(stream.unread(), size);
  stream.consume(Consumes ? size : 0);
  return engine.unify(args[0],
                      Kind == Unit::Char ? character_atom(code, atoms) : Term::integer(code));
}

bool put_character(Engine& engine, Stream& stream, Args args) {
  stream.write(list_text(engine.heap().cons(args[0], "[]"_atom), engine.syntax().atoms));
  return true;
}

bool put_byte(Engine& /*engine*/, Stream& stream, Args args) {
  if (!args[0].is_small() || args[0].index() > 0xFF) {
    expected("byte", args[0]);
  }
  stream.write(std::string(1, static_cast<char>(args[0].index())));
  return true;
}

bool tab(Engine& engine, Stream& stream, Args args) {
  for (auto count = integer_argument(engine.evaluator().evaluate(args[0])); count > 0; --count) {
    stream.write(" ");
  }
  return true;
}

bool read_line(Engine& engine, Args args) {
  Stream& stream = engine.streams().input_named(args[0]);
  engine.streams().user_output().flush();
  if (stream.is_at_end()) {
    return engine.unify(args[1], "end_of_file"_atom);
  }
  std::string_view line = stream.unread().substr(0, stream.unread().find('\n'));
  stream.consume(std::min(line.size() + 1, stream.unread().size()));
  line.remove_suffix(line.ends_with('\r') ? 1 : 0);
  return engine.unify(args[1], engine.heap().string(line));
}

}  // namespace

void define_character_io(Engine& engine) {
  constexpr Direction in = Direction::In;
  constexpr Direction out = Direction::Out;
  define_stream_pair(engine, "get_char", 1, in, Content::Text, read_unit<Unit::Char, true>);
  define_stream_pair(engine, "get_code", 1, in, Content::Text, read_unit<Unit::Code, true>);
  define_stream_pair(engine, "get_byte", 1, in, Content::Bytes, read_unit<Unit::Byte, true>);
  define_stream_pair(engine, "peek_char", 1, in, Content::Text, read_unit<Unit::Char, false>);
  define_stream_pair(engine, "peek_code", 1, in, Content::Text, read_unit<Unit::Code, false>);
  define_stream_pair(engine, "peek_byte", 1, in, Content::Bytes, read_unit<Unit::Byte, false>);
  define_stream_pair(engine, "at_end_of_stream", 0, in, Content::Either,
                     [](Engine&, Stream& stream, Args) { return stream.is_at_end(); });
  define_stream_pair(engine, "put_char", 1, out, Content::Text, put_character);
  define_stream_pair(engine, "put_code", 1, out, Content::Text, put_character);
  define_stream_pair(engine, "put_byte", 1, out, Content::Bytes, put_byte);
  define_stream_pair(engine, "tab", 1, out, Content::Text, tab);
  define_stream_pair(engine, "nl", 0, out, Content::Text, [](Engine&, Stream& stream, Args) {
    stream.write("\n");
    return true;
  });
  define_stream_pair(engine, "flush_output", 0, out, Content::Either,
                     [](Engine&, Stream& stream, Args) {
                       stream.flush();
                       return true;
                     });
  engine.define("read_line_to_string", 2, read_line);
  engine.define("line_position", 2, [](Engine& e, Args args) {
    return e.unify(args[1], Term::count(e.streams().output_named(args[0]).column()));
  });
}

}  // namespace culprit::prolog
