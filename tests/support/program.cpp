#include "tests/support/program.hpp"

#include "prolog/loader/loader.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"

namespace culprit::test {
namespace {

std::string take(std::ostringstream& stream) { return std::exchange(stream, {}).str(); }

}  // namespace

Program::Program(prolog::EngineOptions options) : engine_(with_streams(std::move(options))) {}

prolog::EngineOptions Program::with_streams(prolog::EngineOptions options) {
  options.output = &output_;
  options.messages = &messages_;
  return options;
}

std::string Program::load(std::string_view text) {
  engine_.loader().load_text(text, "test.pl");
  return take(messages_);
}

std::string Program::load_file(const std::string& path) {
  engine_.loader().load_file(path, engine_.database().user());
  return take(messages_);
}

std::string Program::run(std::string_view goal) {
  const prolog::Checkpoint checkpoint(engine_);
  try {
    const bool holds = prolog::Query(engine_, engine_.parse(goal)).next();
    return take(output_) + (holds ? "" : "<failed>") + take(messages_);
  } catch (const prolog::Thrown& thrown) {
    const prolog::Term ball = thrown.ball().restore(engine_.heap());
    const bool is_error = ball.is(engine_.atom("error"), 2);
    return take(output_) + "<" + quoted_text(is_error ? ball.arg(0) : ball, engine_.syntax()) + ">";
  }
}

std::string Program::all(const std::string& each, const std::string& goal) {
  return run("findall(" + each + ", (" + goal + "), All__), copy_term_nat(All__, Plain__), " +
             "numbervars(Plain__, 0, _), print(Plain__)");
}

}  // namespace culprit::test
