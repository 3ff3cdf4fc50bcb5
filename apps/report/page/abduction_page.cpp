/// Explanations, with proofs that fold.
#include "apps/report/page/html.hpp"
#include "apps/report/page/pages.hpp"
#include "apps/report/text.hpp"
#include "base/text_file.hpp"

namespace culprit::report {
namespace {

void add_proof(std::span<const ProofLine> proof, Markup& html) {
  constexpr std::size_t deepest = 100;  // Browsers flatten what is nested a few hundred deep.
  constexpr std::size_t deepest_open = 3;
  std::size_t open = 0;
  for (std::size_t place = 0; place < proof.size() && !html.is_full(); ++place) {
    const auto& [depth, goal, reason] = proof[place];
    for (; open > depth; --open) {
      html.add("</details>");
    }
    const std::string line =
        fmt::format("<code>{}</code> <small>{}</small>", escaped(goal), escaped(reason));
    if (place + 1 < proof.size() && proof[place + 1].depth > depth && depth < deepest) {
      html.add("<details{}><summary>{}</summary>", open++ < deepest_open ? " open" : "", line);
    } else {
      html.add("<p>{}</p>", line);
    }
  }
  for (; open > 0; --open) {
    html.add("</details>");
  }
}

std::string abduction_verdict(const AbductionReport& report) {
  if (!report.explanations.empty()) {
    return fmt::format("The first explanation is: {}.", summary_of(report.explanations[0]));
  }
  if (report.was_pruned) {
    return "No explanation was found, but a cut may have hidden some.";
  }
  return report.status == AbductionReport::Status::Stopped
             ? "Stopped before any explanation was found."
             : fmt::format("Nothing explains {}.", report.query);
}

}  // namespace

std::string to_html(const AbductionReport& report) {
  Page page{"The query " + report.query, abduction_verdict(report), report.warnings};
  Markup& html = page.findings;
  html.add("<section><h2>{}</h2>",
           report.explanations.empty() ? "Why not" : "Explanations, each with its proof");
  for (std::size_t place = 0; place < report.explanations.size() && !html.is_full(); ++place) {
    const Explanation& explanation = report.explanations[place];
    html.add(
        R"(<details class="explanation"{}><summary><b>{}</b> <small>cost {:g}</small></summary>)",
        place == 0 ? " open" : "", escaped(summary_of(explanation)), explanation.cost);
    add_proof(explanation.proof, html);
    html.add("</details>");
  }
  html.add(R"(<p class="lines">{}{}</p></section>)",
           html.is_full() ? "The page is cut here. --format json has all.\n" : "",
           escaped(trimmed(closing_text(report)), 100'000));
  return to_html(page);
}

Diagram diagram_of(const AbductionReport& report) {
  using Shape = Diagram::Node::Shape;
  Diagram diagram;
  for (const Explanation& explanation : report.explanations) {
    std::vector path{diagram.add({{summary_of(explanation)}, Shape::Round})};
    for (const auto& [depth, goal, reason] : explanation.proof) {
      path.resize(std::min(depth + 1, path.size()));
      diagram.edges.push_back({path.back(), diagram.add({{goal, reason}})});
      path.push_back(diagram.edges.back().to);
      if (diagram.nodes.size() >= Diagram::most_nodes) {
        break;
      }
    }
    if (diagram.nodes.size() >= Diagram::most_nodes) {
      diagram.add({{"The picture is cut here."}, Shape::Plain});
      break;
    }
  }
  if (diagram.nodes.empty()) {
    diagram.add({{abduction_verdict(report)}, Shape::Plain});
  }
  return diagram;
}

}  // namespace culprit::report
