/// The open streams of an engine, and the terms that name them.
#pragma once

#include <map>
#include <memory>

#include "prolog/io/stream.hpp"
#include "prolog/term/atom_table.hpp"
#include "prolog/term/heap.hpp"

namespace culprit::prolog {

class Streams {
 public:
  Streams(AtomTable& atoms, std::istream* input, std::ostream* output, std::ostream* messages);

  Stream& add(std::unique_ptr<Stream> stream);
  /// The three standard streams stay open.
  void close(Stream& stream);
  [[nodiscard]] const std::map<std::size_t, std::unique_ptr<Stream>>& all() const { return open_; }

  Stream& user_input() { return *open_.at(0); }
  Stream& user_output() { return *open_.at(1); }
  Stream& user_error() { return *open_.at(2); }
  /// Writes a line to `user_error`, after any output that is still waiting.
  void report(std::string_view message);

  Stream& input() { return *input_; }
  Stream& output() { return *output_; }
  void set_input(Stream& stream) { input_ = &stream; }
  void set_output(Stream& stream) { output_ = &stream; }

  /// `'$stream'(Id)`.
  Term term_of(const Stream& stream, Heap& heap) const;
  /// Null unless `name` is the term or an alias of an open stream.
  [[nodiscard]] Stream* find(Term name) const;
  // These throw the standard errors.
  Stream& named(Term name) const;
  Stream& input_named(Term name) const;
  Stream& output_named(Term name) const;

 private:
  Atom handle_;
  std::map<std::size_t, std::unique_ptr<Stream>> open_;
  std::size_t next_id_ = 0;
  Stream* input_;
  Stream* output_;
};

}  // namespace culprit::prolog
