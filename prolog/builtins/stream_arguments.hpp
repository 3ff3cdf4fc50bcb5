/// Most built-ins for input and output come in pairs: with a stream as first argument, and
/// without, for the current one.
#pragma once

#include "prolog/engine.hpp"
#include "prolog/io/streams.hpp"

namespace culprit::prolog {

enum class Direction : bool { In, Out };
enum class Content : std::uint8_t { Text, Bytes, Either };

using StreamBuiltin = bool (*)(Engine&, Stream&, Args);

/// Defines `name/arity` and `name/(arity + 1)`.
void define_stream_pair(Engine& engine, std::string_view name, std::uint32_t arity,
                        Direction direction, Content content, StreamBuiltin run);

/// Before a read. Throws if the end was read already and the stream forbids more.
void check_not_past_end(Stream& stream, Engine& engine);

}  // namespace culprit::prolog
