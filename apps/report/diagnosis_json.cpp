/// The report for programs. Its keys are a contract; `docs/circuits.md` lists them.
#include <unordered_map>

#include "apps/report/diagnosis_report.hpp"
#include "apps/report/json_layout.hpp"

namespace culprit::report {
namespace {

/// A string for what JSON cannot hold exactly, such as 1/3.
Json scalar(const std::string& text) {
  const Json parsed = Json::parse(text, nullptr, false);
  return parsed.is_number_integer() || parsed.is_boolean() ? parsed : Json(text);
}

Json failure_json(const Failure& failure) {
  Json mismatches = Json::array();
  for (const auto& [name, expected, observed] : failure.mismatches) {
    mismatches.push_back(
        {{"name", name}, {"expected", scalar(expected)}, {"observed", scalar(observed)}});
  }
  return {{"observation", failure.number}, {"mismatches", std::move(mismatches)}};
}

Json family_json(const Family& family) {
  Json item = Json::object();
  item["one_of_each"] = family.choices;
  item["count"] = scalar(family.count);
  item["probability"] = tidy(family.probability);
  return item;
}

/// There may be millions, with few names and numbers among them, so each is encoded only once.
class DiagnosisWriter {
 public:
  std::string operator()(const Diagnosis& diagnosis) {
    std::string text = R"({"faults":[)";
    for (const std::string& id : diagnosis.faults) {
      std::string& name = names_[id];
      if (name.empty()) {
        name = dumped(id);
      }
      text.append(&id == diagnosis.faults.data() ? "" : ",").append(name);
    }
    std::string& numbers = numbers_[{diagnosis.cost, diagnosis.probability}];
    if (numbers.empty()) {
      numbers = R"(],"cost":)" + dumped(diagnosis.cost) + R"(,"probability":)" +
                dumped(tidy(diagnosis.probability));
    }
    return text.append(numbers).append(diagnosis.is_proved ? "}"
                                                           : R"(,"proved_consistent":false})");
  }

 private:
  std::unordered_map<std::string_view, std::string> names_;
  std::map<std::pair<double, double>, std::string> numbers_;
};

Json load_json(Load load) { return {{"customers", load.customers}, {"nodes", load.nodes}}; }

Json account_json(const Account& account) {
  Json item = Json::object();
  item["faults"] = account.faults;
  item["explains"] = account.unexplained.empty() && !account.is_ruled_out;
  item["unexplained"] = account.unexplained;
  item["values"] = Json::array();
  for (const auto& [test, gate, gave, due] : account.values) {
    item["values"].push_back({{"observation", test},
                              {"gate", gate},
                              {"gave", gave ? Json(static_cast<int>(*gave)) : Json()},
                              {"due", due ? Json(static_cast<int>(*due)) : Json()}});
  }
  item["conflicts"] = Json::array();
  for (const auto& [test, gate, gates] : account.conflicts) {
    item["conflicts"].push_back({{"observation", test}, {"met_by", gate}, {"gates", gates}});
  }
  return item;
}

void add_details(const CircuitDetails& details, Layout& layout) {
  layout.add_list("families", details.families, family_json);
  layout.add("scan_cells", details.scan_cells);
  if (const std::optional<Probe>& probe = details.probe) {
    layout.add("probe",
               {{"wire", probe->wire}, {"observation", probe->test}, {"bits", tidy(probe->bits)}});
  }
  if (!details.separations.empty()) {
    layout.add_list("separations", details.separations, [](const Separation& separation) {
      constexpr std::array outcomes{"found", "impossible", "unknown"};
      Json item{{"outcome", outcomes[static_cast<std::size_t>(separation.outcome)]},
                {"first", separation.first},
                {"second", separation.second}};
      for (const auto& [name, value] : separation.inputs) {
        item["inputs"][name] = static_cast<int>(value);
      }
      for (const auto& [name, value] : separation.outputs) {
        item["outputs_under_first"][name] = static_cast<int>(value);
      }
      return item;
    });
  }
  if (details.unexercised) {
    layout.add_list("unexercised", *details.unexercised, [](const Unexercised& each) {
      return Json{{"gate", each.gate}, {"count", scalar(each.count)}, {"inputs", each.patterns}};
    });
  }
  if (details.account) {
    layout.add("explanation", account_json(*details.account));
  }
}

void add_details(const PowerDetails& details, Layout& layout) {
  layout.add_list("outages", details.outages, [](const Outage& outage) {
    Json item = Json::object();
    item["reported_dark"] = outage.reported_dark;
    item["least_dark"] = load_json(outage.least_dark);
    item["most_dark"] = load_json(outage.most_dark);
    item["complete"] = outage.is_complete;
    item["sampled"] = outage.is_sampled;
    for (const Family& family : outage.candidates) {
      item["candidates"].push_back(family_json(family));
    }
    if (outage.probe) {
      item["ask"] = {{"node", outage.probe->node},
                     {"chance_of_dark", tidy(outage.probe->chance_of_dark)}};
    }
    return item;
  });
  layout.add("isolate", details.isolated);
  layout.add_list("ties", details.ties, [](const Tie& tie) {
    return Json{{"wire", tie.wire}, {"restores", load_json(tie.restored)}};
  });
}

void add_details(const PlanDetails& details, Layout& layout) {
  layout.add_list("leeway", details.leeway, [](const Leeway& leeway) {
    return Json{{"id", leeway.id},
                {"given", leeway.given},
                {"enough", leeway.enough ? Json(*leeway.enough) : Json()},
                {"exact", leeway.is_exact}};
  });
}

void add_details(const OverrunDetails& details, Layout& layout) {
  layout.add("planned_end", details.planned_end);
  layout.add("expected_ends", details.expected_ends);
}

}  // namespace

const char* name_of(DiagnosisReport::Status status) {
  constexpr std::array statuses{"healthy", "diagnosed", "unexplained", "stopped"};
  return statuses[static_cast<std::size_t>(status)];
}

std::string to_json(const DiagnosisReport& report) {
  constexpr std::array minimals{"subset", "cardinality", "cost"};
  Layout layout;
  layout.add("status", name_of(report.status));
  layout.add("complete", report.is_complete);
  layout.add("engine", report.engine);
  layout.add("kind", report.kind);
  layout.add("model", report.model);
  layout.add("fault_model", report.fault_model);
  layout.add("trust_passing", report.trusts_passing);
  layout.add("minimal", minimals[static_cast<std::size_t>(report.minimal)]);
  layout.add("proved_minimal", report.is_proved_minimal);
  layout.add("count", scalar(report.count));
  layout.add("count_exact", report.has_found_all);
  layout.add("observations", report.observation_count);
  layout.add_list("failures", report.failures, failure_json);
  layout.add_list("diagnoses", report.diagnoses, DiagnosisWriter());
  layout.add_list("suspects", report.suspects, [](const Suspect& suspect) {
    return Json{{"id", suspect.id}, {"probability", tidy(suspect.probability)}};
  });
  if (!report.notes.empty()) {
    layout.add("notes", report.notes);
  }
  if (report.conflict) {
    layout.add_list("conflict", *report.conflict, [](const Requirement& part) {
      return Json{{"id", part.label}, {"text", part.text}};
    });
  }
  std::visit([&](const auto& details) { add_details(details, layout); }, report.details);
  return layout.finish();
}

}  // namespace culprit::report
