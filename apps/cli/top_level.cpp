/// `culprit [FILE...]`: reads queries, and shows their answers.
#include <fmt/core.h>

#include "abduction/theory.hpp"
#include "apps/cli/commands.hpp"
#include "apps/cli/terminal.hpp"
#include "apps/data/place.hpp"
#include "base/text_file.hpp"
#include "prolog/io/read_stream.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/machine/query.hpp"

namespace culprit::cli {
namespace {

using prolog::Term;

class TopLevel {
 public:
  explicit TopLevel(const Context& context)
      : watchdog_(context.watchdog),
        engine_(context.engine),
        streams_(engine_.streams()),
        chr_(abduction::Theory::install(engine_).chr()) {
    watchdog_.stand_down();
    if (context.console.is_terminal) {
      terminal_.emplace();
      for (const char* name : {"$key", "get_single_char"}) {
        engine_.define(name, 1, [this](prolog::Engine& engine, prolog::Args args) {
          streams_.user_output().flush();
          return engine.unify(args[0], Term::integer(Terminal::read_key()));
        });
      }
      say("Culprit " CULPRIT_VERSION ". End a query with a full stop; Ctrl-D or halt. leaves.\n");
    }
  }

  Exit run(const TopLevelCommand& command) {
    chr_.trace(command.traces);
    for (const std::string& file : command.files) {
      guarded([&] { engine_.loader().load_file(file, engine_.database().user()); });
    }
    if (!terminal_ && (has_errors_ || engine_.loader().error_count() > 0)) {
      return Exit::BadInput;
    }
    while (const std::optional<std::string> text = read_query()) {
      guarded([&] {
        for (const std::string& file : engine_.loader().reload_changed()) {
          streams_.report(fmt::format("% {} has changed, and was loaded again.", file));
        }
      });
      guarded([&] { answer(*text); });
    }
    say(terminal_ ? "\n" : "");
    return terminal_
               ? Exit::Answered
               : (was_stopped_ ? Exit::Stopped : (has_errors_ ? Exit::BadInput : Exit::Answered));
  }

 private:
  void say(std::string_view text) {
    streams_.user_output().write(text);
    streams_.user_output().flush();
  }
  void start_line() { say(streams_.user_output().column() == 0 ? "" : "\n"); }

  /// Runs `action` under the limits, and reports whatever ends it early.
  void guarded(const std::function<void()>& action) {
    prolog::Checkpoint checkpoint(engine_);
    std::string problem;
    engine_.machine().stop_on(watchdog_.restart());
    try {
      const bool kept_store = chr_.keeps_store();
      action();
      if (kept_store && !chr_.keeps_store()) {
        chr_.clear_store();
      }
      if (kept_store || chr_.keeps_store()) {
        checkpoint.keep();
      }
    } catch (const prolog::Thrown& thrown) {
      problem =
          "error: " + prolog::describe_uncaught(thrown.ball().restore(engine_.heap()), engine_);
    } catch (const Interrupted&) {
      problem = fmt::format("Stopped: {}.", watchdog_.reason());
      was_stopped_ = true;
    } catch (const std::runtime_error& error) {
      problem = error.what();
    }
    watchdog_.stand_down();
    streams_.set_input(streams_.user_input());
    streams_.set_output(streams_.user_output());
    if (!problem.empty()) {
      has_errors_ = true;
      start_line();
      streams_.report(problem);
    }
  }

  /// The text of the next query. What follows it on its line is kept for the query to read, or as
  /// the next query.
  std::optional<std::string> read_query() {
    const prolog::Checkpoint checkpoint(engine_);
    prolog::Stream& input = streams_.user_input();
    std::optional<std::size_t> end;
    while (!(end = prolog::end_of_clause(input.unread(), engine_.heap()))) {
      if (!(terminal_ ? edit_line(input) : input.fetch_line())) {
        if (terminal_ || prolog::is_blank(input.unread(), engine_.heap())) {
          return std::nullopt;
        }
        end = input.unread().size();
        break;
      }
    }
    const std::string text(trimmed(input.unread().substr(0, *end)));
    const std::size_t next = input.unread().find_first_not_of(" \t\r", *end);
    input.consume(next != std::string_view::npos && input.unread()[next] == '\n' ? next + 1 : *end);
    if (terminal_) {
      terminal_->remember(text);
    }
    return text;
  }

  bool edit_line(prolog::Stream& input) {
    const Terminal::Line line =
        terminal_->read_line(prolog::is_blank(input.unread(), engine_.heap()) ? "?- " : "|    ");
    if (line.kind == Terminal::Line::Kind::Cancelled) {
      input.consume(input.unread().size());
      say("\n");
    }
    input.supply(line.text);
    return line.kind != Terminal::Line::Kind::End;
  }

  void answer(const std::string& text) {
    prolog::Heap& heap = engine_.heap();
    prolog::Reader reader(text, engine_.syntax(), heap, prolog::Reader::Ending::Optional);
    Term goal = Term::none();
    try {
      goal = reader.only();
    } catch (const prolog::SyntaxError& error) {
      throw InputError(prolog::describe_syntax_error(error, text, "query"));
    }
    if (chr_.is_definition(goal)) {
      const std::size_t errors_before = engine_.loader().error_count();
      engine_.loader().load_text(text.ends_with('.') ? text : text + " .", "query");
      has_errors_ = has_errors_ || engine_.loader().error_count() > errors_before;
      say(engine_.loader().error_count() > errors_before ? "" : "true.\n\n");
      return;
    }
    std::vector<Term> bindings;
    for (const prolog::NamedVariable& named : reader.variables()) {
      bindings.push_back(engine_.compound("=", {engine_.atom(named.name), named.variable}));
    }
    const Term all_bindings = heap.list(bindings);
    const bool is_prefixed = goal.is(engine_.atom("?-"), 1) || goal.is(engine_.atom(":-"), 1);
    prolog::Query query(engine_,
                        engine_.compound("$call_query", {is_prefixed ? goal.arg(0) : goal}));
    while (query.next()) {
      start_line();
      say(answer_text(all_bindings));
      if (!query.has_choices() || !wants_more()) {
        if (chr_.keeps_store()) {
          query.keep();
        }
        say(".\n\n");
        return;
      }
      say(";\n");
    }
    start_line();
    say("false.\n\n");
  }

  std::string answer_text(Term bindings) {
    const prolog::Checkpoint checkpoint(engine_);
    const Term text = engine_.heap().variable();
    prolog::Query query(engine_, engine_.compound("answer_text", {bindings, text}),
                        *engine_.library().load("answers"));
    return query.next() ? engine_.name(text.deref().atom()) : "true";
  }

  /// At a terminal it takes a key. From a pipe, a `;` must come next.
  bool wants_more() {
    say(" ");
    watchdog_.stand_down();
    bool wants = false;
    if (terminal_) {
      wants = std::string_view("; \tn").find(static_cast<char>(Terminal::read_key())) !=
              std::string_view::npos;
    } else if (prolog::Stream& input = streams_.user_input();
               !input.is_at_end() && trimmed(input.unread()).starts_with(';')) {
      input.consume(input.unread().find(';') + 1);
      input.consume(trimmed(input.unread()).empty() ? input.unread().size() : 0);
      wants = true;
    }
    engine_.machine().stop_on(watchdog_.restart());
    return wants;
  }

  Watchdog& watchdog_;
  prolog::Engine engine_;
  prolog::Streams& streams_;
  chr::Chr& chr_;
  std::optional<Terminal> terminal_;
  bool has_errors_ = false;
  bool was_stopped_ = false;
};

}  // namespace

Exit execute(const TopLevelCommand& command, const Context& context) {
  for (const std::string& file : command.files) {
    if (std::error_code ignored;
        file.find('.') == std::string::npos && !std::filesystem::exists(file, ignored)) {
      data::Place{file}.refuse(
          "is neither a command nor a file. \"culprit --help\" lists the commands.");
    }
    if (file.ends_with(".json") || file.ends_with(".bench")) {
      data::Place{file}.refuse(
          fmt::format("is a model, and not rules. Try \"culprit diagnose {}\".", file));
    }
  }
  return TopLevel(context).run(command);
}

}  // namespace culprit::cli
