#include "prolog/io/streams.hpp"

#include <algorithm>

#include "prolog/term/fault.hpp"

namespace culprit::prolog {

Streams::Streams(AtomTable& atoms, std::istream* input, std::ostream* output,
                 std::ostream* messages)
    : handle_(atoms.intern("$stream")),
      input_(&add(std::make_unique<Stream>(input))),
      output_(&add(std::make_unique<Stream>(output))) {
  add(std::make_unique<Stream>(messages)).aliases = {atoms.intern("user_error")};
  input_->aliases = {atoms.intern("user_input")};
  input_->at_end = Stream::AtEnd::Reset;
  output_->aliases = {atoms.intern("user_output")};
}

Stream& Streams::add(std::unique_ptr<Stream> stream) {
  const std::size_t id = stream->id = next_id_++;
  return *(open_[id] = std::move(stream));
}

void Streams::close(Stream& stream) {
  if (stream.id <= user_error().id) {
    stream.flush();
    return;
  }
  input_ = input_ == &stream ? &user_input() : input_;
  output_ = output_ == &stream ? &user_output() : output_;
  open_.extract(stream.id).mapped()->flush();
}

void Streams::report(std::string_view message) {
  user_output().flush();
  user_error().write(std::string(message) + '\n');
  user_error().flush();
}

Term Streams::term_of(const Stream& stream, Heap& heap) const {
  return heap.compound(handle_, {Term::count(stream.id)});
}

Stream* Streams::find(Term name) const {
  if (name.is(handle_, 1) && name.arg(0).is_small()) {
    const auto found = open_.find(name.arg(0).index());
    return found != open_.end() ? found->second.get() : nullptr;
  }
  for (const auto& [id, stream] : open_) {
    if (std::find(stream->aliases.begin(), stream->aliases.end(), name) != stream->aliases.end()) {
      return stream.get();
    }
  }
  return nullptr;
}

Stream& Streams::named(Term name) const {
  if (Stream* stream = find(name)) {
    return *stream;
  }
  if (name.is_variable()) {
    instantiation_error();
  }
  if (!name.is_atom() && !name.is(handle_, 1)) {
    domain_error("stream_or_alias", name);
  }
  existence_error("stream", name);
}

Stream& Streams::input_named(Term name) const {
  Stream& stream = named(name == "user"_atom ? open_.at(0)->aliases[0] : name);
  if (!stream.is_input()) {
    permission_error("input", "stream", name);
  }
  return stream;
}

Stream& Streams::output_named(Term name) const {
  Stream& stream = named(name == "user"_atom ? open_.at(1)->aliases[0] : name);
  if (stream.is_input()) {
    permission_error("output", "stream", name);
  }
  return stream;
}

}  // namespace culprit::prolog
