#include "apps/kinds/planning/kind.hpp"

#include "apps/investigation/state.hpp"
#include "apps/kinds/planning/facts.hpp"
#include "apps/kinds/planning/questions.hpp"
#include "apps/kinds/planning/readers.hpp"
#include "base/warning_log.hpp"

namespace culprit::planning {
namespace {

using investigation::Kind;
using investigation::Source;

/// Without observations it asks whether the plan can work, and with them which steps ran late.
class PlanInquiry : public investigation::Inquiry {
 public:
  PlanInquiry(const Plan& plan, const investigation::Options& options)
      : plan_(plan), options_(options) {}

  void answer(const investigation::Question& question, report::DiagnosisReport& report) override {
    investigation::refuse_account(question.advice, "a plan");
    if (question.observations.empty()) {
      diagnose_requirements(plan_, options_, report);
    } else {
      diagnose_overruns(plan_, read_runs(plan_, question.observations), options_, report);
    }
  }

 private:
  const Plan& plan_;
  const investigation::Options& options_;
};

class PlanSubject : public investigation::Subject {
 public:
  explicit PlanSubject(Plan own) : plan(std::move(own)) {}

  [[nodiscard]] const std::string& name() const override { return plan.name; }
  [[nodiscard]] Vocabulary vocabulary() const override { return {observable_names(plan)}; }
  void check(std::span<const data::Observation> observations) const override {
    read_runs(plan, observations);
  }
  void write_json(data::ModelText& text) const override { planning::write_json(plan, text); }
  [[nodiscard]] std::unique_ptr<investigation::Inquiry> open(
      const investigation::Options& options) const override {
    return std::make_unique<PlanInquiry>(plan, options);
  }

  Plan plan;
};

Kind::Read subject_of(Plan plan) { return std::make_unique<PlanSubject>(std::move(plan)); }

template <typename AnyReport>
AnyReport ask(AnyReport (*question)(const Plan&, const investigation::Options&), const Model& model,
              const DiagnoseOptions& given, const std::stop_token& stop) {
  const detail::ModelState& state = *detail::Access::of(model);
  const auto* own = dynamic_cast<const PlanSubject*>(state.subject.get());
  if (own == nullptr) {
    data::Place{state.file}.refuse("this is no plan. Try \"culprit diagnose\".");
  }
  WarningLog log(given.warnings);
  investigation::Options options = investigation::options_from(given, log.stream());
  options.engine.stop = stop;
  AnyReport report = question(own->plan, options);
  report.warnings = state.warnings;
  std::ranges::move(log.warnings(), std::back_inserter(report.warnings));
  return report;
}

}  // namespace

const Kind& kind() {
  static const Kind own{.name = "plan",
                        .nouns = {"step", "step", "run"},
                        .read_json =
                            [](const data::Json& root, const Source& source) {
                              return subject_of(read_json_plan(root, source.stem, source.warn));
                            },
                        .text_formats = {{".sm",
                                          [](std::string_view text, const Source& source) {
                                            return subject_of(read_psplib(text, source.file));
                                          }}},
                        .theories = {{"plan", theory_text}}};
  return own;
}

ScheduleReport shortest_schedule(const Model& model, const DiagnoseOptions& options,
                                 const std::stop_token& stop) {
  return ask(schedule, model, options, stop);
}

OrdersReport building_orders(const Model& model, const DiagnoseOptions& options,
                             const std::stop_token& stop) {
  return ask(list_orders, model, options, stop);
}

}  // namespace culprit::planning
