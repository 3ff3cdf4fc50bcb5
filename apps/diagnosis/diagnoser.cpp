#include "apps/diagnosis/diagnoser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "abduction/abduce.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/text/text_file.hpp"

namespace culprit::diagnosis {

std::span<const prolog::EmbeddedFile> diagnosis_library_files();

namespace {

using abduction::Answer;
using abduction::Ending;
using prolog::InputError;
using prolog::operator""_atom;
using report::DiagnosisReport;

DiagnosisReport::Status status_of(const Answer& answer) {
  using Status = DiagnosisReport::Status;
  if (answer.ending == Ending::Stopped) {
    return Status::Stopped;
  }
  if (answer.explanations.empty()) {
    return Status::Unexplained;
  }
  return answer.explanations.front().members.empty() ? Status::Healthy : Status::Diagnosed;
}

/// A cost is the negative logarithm of the odds against all being healthy.
void add_diagnoses(const Answer& answer, const std::vector<std::string>& ids,
                   DiagnosisReport& report) {
  const auto weight = [&](const abduction::Explanation& explanation) {
    return std::exp(abduction::cost_value(answer.explanations.front().cost - explanation.cost));
  };
  double total = 0;
  for (const abduction::Explanation& explanation : answer.explanations) {
    total += weight(explanation);
  }
  std::vector<std::optional<double>> shares(ids.size());
  for (const abduction::Explanation& explanation : answer.explanations) {
    report::Diagnosis diagnosis{
        {}, abduction::cost_value(explanation.cost), weight(explanation) / total};
    for (const std::size_t member : explanation.members) {
      diagnosis.faults.push_back(ids[member]);
      shares[member] = shares[member].value_or(0) + weight(explanation);
    }
    report.diagnoses.push_back(std::move(diagnosis));
  }
  for (std::size_t place = 0; place < ids.size(); ++place) {
    if (shares[place]) {
      report.suspects.push_back({ids[place], *shares[place] / total});
    }
  }
  std::stable_sort(report.suspects.begin(), report.suspects.end(),
                   [](const auto& a, const auto& b) { return a.probability > b.probability; });
}

}  // namespace

DiagnosisReport blank_report(const Options& options) {
  using Minimal = DiagnosisReport::Minimal;
  constexpr std::array minimals{Minimal::Subset, Minimal::Cardinality, Minimal::Cost};
  DiagnosisReport report;
  report.minimal = minimals[static_cast<std::size_t>(options.selection.minimality)];
  report.engine = options.method == abduction::Method::Search ? "search" : "compiled";
  return report;
}

Diagnoser::Diagnoser(const Options& options)
    : options_(options), engine_(options.engine), theory_(abduction::Theory::install(engine_)) {
  engine_.loader().merge_files();
  declare("prior", 2);
}

void Diagnoser::declare(std::string_view name, std::uint32_t arity) {
  prolog::Predicate& predicate = engine_.database().user().predicate({engine_.atom(name), arity});
  predicate.is_dynamic = true;
  predicate.define();
}

void Diagnoser::add_fact(Term fact) {
  prolog::Module& user = engine_.database().user();
  engine_.database().add({user.predicate(fact.functor()), user, {fact, "true"_atom}},
                         prolog::End::Back, {}, engine_.heap());
}

void Diagnoser::load_theory(std::string_view own_theory, const std::string& own_name) {
  prolog::Loader& loader = engine_.loader();
  prolog::Module& user = engine_.database().user();
  theory_name_ = options_.theory_file.value_or(own_name);
  if (options_.theory_file) {
    loader.load_file(*options_.theory_file, user);
  } else {
    loader.load_text(own_theory, own_name);
  }
  for (const std::string& file : options_.rule_files) {
    loader.load_file(file, user);
  }
  for (const prolog::EmbeddedFile& file : diagnosis_library_files()) {
    loader.load_text(file.text, std::string(file.name));
  }
  if (loader.error_count() > 0) {
    throw InputError("the rules have errors, so nothing was diagnosed.");
  }
}

bool Diagnoser::observes(std::string_view name, std::uint32_t arity) {
  return theory_.role_of({engine_.atom(name), arity}) == abduction::Role::Observable;
}

void Diagnoser::diagnose(std::vector<std::vector<Term>> observations, DiagnosisReport& report) {
  const prolog::Predicate* goal = engine_.database().user().find({engine_.atom("explained"), 0});
  if (goal == nullptr || !goal->is_defined() ||
      theory_.role_of({engine_.atom("faulty"), 1}) != abduction::Role::Abducible) {
    throw InputError(
        fmt::format("{}: a theory must declare \":- abducible faulty/1\" and define explained/0.",
                    theory_name_));
  }
  const abduction::Problem problem{.goal = engine_.atom("explained"),
                                   .observations = std::move(observations),
                                   .minimised = {{engine_.atom("faulty"), 1}},
                                   .selection = options_.selection,
                                   .method = options_.method,
                                   .stop = options_.engine.stop};
  answer_with(
      [&] {
        Answer answer = abduction::abduce(theory_, problem);
        report.engine = answer.method == abduction::Method::Search ? "search" : "compiled";
        return answer;
      },
      report);
}

void Diagnoser::diagnose(std::span<const std::string> ids, const abduction::ConflictFinder& check,
                         DiagnosisReport& report) {
  std::vector<Term> faults;
  faults.reserve(ids.size());
  for (const std::string& id : ids) {
    faults.push_back(engine_.compound("faulty", {engine_.atom(id)}));
  }
  answer_with([&] { return explain_by_conflicts(theory_, faults, options_.selection, check); },
              report);
}

void Diagnoser::answer_with(const std::function<Answer()>& explain, DiagnosisReport& report) {
  Answer answer;
  try {
    answer = explain();
  } catch (const prolog::Thrown& thrown) {
    const Term ball = thrown.ball().restore(engine_.heap());
    if (prolog::is_out_of_memory(ball, engine_)) {
      engine_.streams().report(prolog::describe_exception(ball, engine_));
      throw prolog::Interrupted();
    }
    std::string files = theory_name_;
    for (const std::string& file : options_.rule_files) {
      files += ", " + file;
    }
    throw InputError(
        fmt::format("{}: error: {}", files, prolog::describe_exception(ball, engine_)));
  }
  std::vector<std::string> ids;
  for (const prolog::StoredTerm& abducible : answer.abducibles) {
    ids.push_back(prolog::write_term(abducible.restore(engine_.heap()).arg(0), engine_.syntax()));
  }
  report.status = status_of(answer);
  report.is_complete = answer.ending == Ending::Complete;
  report.is_proved_minimal = answer.is_proved_minimal;
  add_diagnoses(answer, ids, report);
}

}  // namespace culprit::diagnosis
