#include "chr/tracer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "prolog/io/streams.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::chr {

std::string Tracer::name_of(std::size_t rule) const {
  if (rule >= program_.rules.size()) {
    return "the merging of equal assumptions";
  }
  const prolog::SourceLine line = program_.rules[rule].line;
  return fmt::format("{} at {}", engine_.name(line.label), engine_.loader().place(line));
}

std::string Tracer::shown(Term constraints) {
  prolog::WriteOptions options{.quoted = true, .spaced = true, .priority = 999, .max_depth = 12};
  std::vector<Term> named = prolog::list_items(named_);
  std::reverse(named.begin(), named.end());
  for (const Term variable : prolog::variables_of(constraints)) {
    const auto place =
        static_cast<std::size_t>(std::find(named.begin(), named.end(), variable) - named.begin());
    if (place == named.size()) {
      named.push_back(variable);
      engine_.trail().assign_root(named_, engine_.heap().cons(variable, named_));
    }
    options.variable_names[variable.bits()] = fmt::format("_{}", place + 1);
  }
  std::vector<std::string> texts;
  for (const Term constraint : prolog::list_items(constraints)) {
    texts.push_back(prolog::write_term(constraint, engine_.syntax(), options));
  }
  return fmt::format("{}", fmt::join(texts, ", "));
}

std::size_t Tracer::note(Event event, std::size_t rule, Term kept, Term removed,
                         std::size_t serial) {
  const auto heads = [&] {
    const std::string first = shown(kept);
    return first + (kept.is_nil() || removed.is_nil() ? "" : ", ") + shown(removed);
  };
  if (event == Event::Try) {
    ++counts_[rule].tries;
    return 0;
  }
  counts_[rule].firings += event == Event::Fire ? 1 : 0;
  if (event == Event::Fail && failed_serial_ < serial) {
    failed_serial_ = serial;
    failure_ = fmt::format("The body of {} failed, on {}.", name_of(rule), heads());
  }
  if (is_printing) {
    prolog::Streams& streams = engine_.streams();
    if (event == Event::Insert || event == Event::Wake) {
      streams.report(
          fmt::format("CHR: {} {}", event == Event::Insert ? "insert" : "wake  ", shown(kept)));
    } else {
      streams.report(fmt::format("CHR: {}   {}: {}", event == Event::Fire ? "fire" : "fail",
                                 name_of(rule), heads()));
    }
    if (event == Event::Fire && !removed.is_nil()) {
      streams.report("CHR: remove " + shown(removed));
    }
  }
  return ++serial_;
}

std::string Tracer::profile() const {
  std::vector<std::pair<std::size_t, Counts>> rows;
  for (std::size_t rule = 0; rule < program_.rules.size(); ++rule) {
    const auto counted = counts_.find(rule);
    rows.emplace_back(rule, counted != counts_.end() ? counted->second : Counts());
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [](const auto& a, const auto& b) { return a.second.tries > b.second.tries; });
  std::string text = "     tries    firings  rule";
  for (const auto& [rule, counts] : rows) {
    text += fmt::format("\n{:10} {:10}  {}", counts.tries, counts.firings, name_of(rule));
  }
  return text;
}

std::string Tracer::last_failure() const { return failure_.value_or("No rule's body failed."); }

void Tracer::forget() {
  counts_.clear();
  failure_.reset();
}

}  // namespace culprit::chr
