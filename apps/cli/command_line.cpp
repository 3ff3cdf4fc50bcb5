#include "apps/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <charconv>

namespace culprit::cli {
namespace {

/// An option that takes one of a few words.
template <typename Value>
void add_choice(CLI::App& app, const std::string& name, Value& value,
                const std::vector<std::pair<std::string, Value>>& choices,
                const std::string& help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& [word, meaning] : choices) {
    words.push_back(word);
  }
  const auto choose = [&value, choices](const std::string& chosen) {
    for (const auto& [word, meaning] : choices) {
      value = word == chosen ? meaning : value;
    }
  };
  app.add_option_function<std::string>(name, choose, help)
      ->check(CLI::IsMember(words).description(""))
      ->type_name(CLI::detail::join(words, "|"));
}

void add_text(CLI::App& app, const std::string& name, std::optional<std::string>& value,
              const std::string& type, const std::string& help) {
  app.add_option_function<std::string>(
         name, [&value](const std::string& text) { value = text; }, help)
      ->type_name(type);
}

void add_repeated(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                  const std::string& type, const std::string& help) {
  app.add_option(name, values, help + " (may be repeated)")
      ->type_name(type)
      ->allow_extra_args(false);
}

template <typename Number>
CLI::Validator at_least(Number least, const std::string& what) {
  const auto check = [=](const std::string& text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool is_good = error == std::errc() && end == text.data() + text.size() && value >= least;
    return is_good ? "" : "expected " + what + ", found \"" + text + "\"";
  };
  return {check, ""};
}

void add_limits(CLI::App& app, Limits& limits) {
  constexpr std::size_t least_memory = std::size_t{16} << 20;
  app.add_option("--timeout", limits.seconds, "Stop after so long, and report what was found")
      ->type_name("SECONDS")
      ->check(at_least(1e-9, "a number of seconds above 0"));
  app.add_option("--memory-limit", limits.memory, "Stop at so much memory, such as 500M or 2G")
      ->transform(CLI::AsSizeValue(false).description(""))
      ->check(at_least(least_memory, "a size of 16M or more"))
      ->type_name("SIZE");
  app.add_option("--threads", limits.threads, "Use no more threads than this")
      ->type_name("N")
      ->check(at_least(std::size_t{1}, "a whole number above 0"));
}

CLI::App* add_run(CLI::App& app, RunCommand& command) {
  CLI::App* run = app.add_subcommand("run", "Load Prolog, CHR and Pfc files, and run a goal once");
  run->add_option("FILE", command.files, "Rule files")->required()->type_name("");
  add_repeated(*run, "-g,--goal", command.goals, "GOAL", "The goal to run");
  run->add_flag("--trace", command.traces,
                "Show each insertion, firing, removal and wake-up of CHR");
  run->add_flag("--profile", command.profiles, "Count the tries and firings of each CHR rule");
  run->add_flag("--why-fail", command.explains_failure,
                "If the goal fails, say which CHR rule failed last");
  run->footer("Example:\n  culprit run models/primes.chr -g 'primes(30)'");
  return run;
}

void add_selection(CLI::App& app, abduction::Selection& selection, abduction::Method& method,
                   bool may_list_all) {
  using abduction::Method;
  using abduction::Minimality;
  std::vector<std::pair<std::string, Minimality>> kinds{{"subset", Minimality::Subset},
                                                        {"cardinality", Minimality::Cardinality},
                                                        {"cost", Minimality::LeastCost}};
  if (may_list_all) {
    kinds.emplace_back("none", Minimality::None);
  }
  add_choice(app, "--minimal", selection.minimality, kinds,
             std::string("The minimal sets (default), the smallest, or the cheapest") +
                 (may_list_all ? "; or every answer" : ""));
  app.add_option("--limit", selection.limit, "List only the N cheapest; 0 lists all")
      ->type_name("N")
      ->capture_default_str()
      ->check(at_least(std::size_t{0}, "a whole number"));
  add_choice(app, "--engine", method,
             {{"auto", Method::Auto}, {"search", Method::Search}, {"compiled", Method::Compiled}},
             "By default compiled, and search if the theory does not ground");
}

void add_output(CLI::App& app, Output& output) {
  add_choice(app, "--format", output.as_json, {{"text", false}, {"json", true}}, "By default text");
  add_text(app, "-o,--output", output.file, "FILE", "Write the report here");
}

CLI::App* add_abduce(CLI::App& app, AbduceCommand& command) {
  CLI::App* abduce = app.add_subcommand("abduce", "Find what must be assumed for a goal to hold");
  abduce->add_option("FILE", command.files, "Rule files")->required()->type_name("");
  abduce->add_option("-q,--query", command.question.query, "The goal to explain")
      ->required()
      ->type_name("GOAL");
  abduce->add_flag("--why", command.question.wants_proofs, "Show the proof of each explanation");
  add_repeated(*abduce, "--minimise", command.question.minimised, "NAME/ARITY",
               "List and minimise only this abducible, and assume the others freely");
  add_selection(*abduce, command.question.selection, command.question.method, true);
  add_output(*abduce, command.output);
  abduce->footer("Example:\n  culprit abduce models/lawn.pl -q wet --why");
  return abduce;
}

CLI::App* add_diagnose(CLI::App& app, DiagnoseCommand& command) {
  CLI::App* diagnose = app.add_subcommand("diagnose", "Find the faulty gates of a circuit");
  diagnose->add_option("MODEL", command.model, "A JSON model or a .bench netlist")
      ->required()
      ->type_name("");
  add_text(*diagnose, "--observations", command.observations, "FILE",
           "Tests as CSV or JSON, in place of the model's own");
  add_repeated(*diagnose, "--ignore", command.ignored, "NAME", "Pass over this column");
  add_text(*diagnose, "--faults", command.faults, "MODEL",
           "periodic (default), consistent, stuck-at, or one from your theory");
  diagnose->add_flag("--trust-passing", command.trusts_passing,
                     "In a test that passes, every gate gave its right value");
  add_repeated(*diagnose, "--rules", command.rules, "FILE", "Add to the theory");
  add_text(*diagnose, "--theory", command.theory, "FILE", "Replace the theory");
  add_selection(*diagnose, command.selection, command.method, false);
  add_output(*diagnose, command.output);
  diagnose->footer("Example:\n  culprit diagnose models/full_adder.json --faults stuck-at");
  return diagnose;
}

CLI::App* add_check(CLI::App& app, CheckCommand& command) {
  CLI::App* check =
      app.add_subcommand("check", "Report the problems in files, and run nothing but declarations");
  check->add_option("FILE", command.files, "Rule files and models")->required()->type_name("");
  check->add_flag("--confluence", command.checks_confluence,
                  "List the critical pairs of CHR rules that do not rejoin");
  check->footer("Example:\n  culprit check models/primes.chr models/full_adder.json");
  return check;
}

CLI::App* add_theory(CLI::App& app, TheoryCommand& command) {
  CLI::App* theory =
      app.add_subcommand("theory", "Print the rules by which a kind of model is diagnosed");
  theory->add_option("KIND", command.kind, "circuit or arithmetic")
      ->required()
      ->check(CLI::IsMember({"circuit", "arithmetic"}).description(""))
      ->type_name("");
  theory->footer("Example:\n  culprit theory circuit > mine.pl");
  return theory;
}

}  // namespace

std::variant<Request, Exit> parse_command_line(const std::vector<std::string>& arguments,
                                               const Console& console) {
  CLI::App app("Finds what must be wrong for the observations to be true.", "culprit");
  app.set_version_flag("--version", "culprit " CULPRIT_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "Without a subcommand, loads the files and takes queries:\n  culprit models/primes.chr");
  Request request;
  app.add_option("FILE", std::get<TopLevelCommand>(request.command).files, "Rule files")
      ->type_name("");
  app.add_flag("--trace", std::get<TopLevelCommand>(request.command).traces,
               "Start with chr_trace on");
  add_limits(app, request.limits);
  CheckCommand check;
  RunCommand run;
  AbduceCommand abduce;
  DiagnoseCommand diagnose;
  TheoryCommand theory;
  add_diagnose(app, diagnose)->callback([&] { request.command = diagnose; });
  add_abduce(app, abduce)->callback([&] { request.command = abduce; });
  add_run(app, run)->callback([&] { request.command = run; });
  add_check(app, check)->callback([&] { request.command = check; });
  add_theory(app, theory)->callback([&] { request.command = theory; });
  for (CLI::App* command : app.get_subcommands({})) {
    add_limits(*command, request.limits);
    command->excludes(app.get_option("FILE"))->excludes(app.get_option("--trace"));
  }
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    return app.exit(error, console.output, console.messages) == 0 ? Exit::Answered : Exit::BadInput;
  }
  return request;
}

}  // namespace culprit::cli
