/// The pages for diagnoses and schedules. They have the words of the text, and a picture.
#include <set>

#include "apps/report/diagnosis_words.hpp"
#include "apps/report/page/html.hpp"
#include "apps/report/page/pages.hpp"
#include "apps/report/text.hpp"

namespace culprit::page {
namespace {

void add_figure(const Picture& picture, Markup& html) {
  if (picture.svg.empty()) {
    html.add(R"(<p class="note">{}</p>)", escaped(picture.caption));
    return;
  }
  html.add(R"(<figure><div class="tools">
<button data-key="+" aria-label="Zoom in">+</button><button data-key="-"
aria-label="Zoom out">−</button><button data-key="0">Fit</button>
</div><div class="view" tabindex="0" role="img"
aria-label="The picture. Arrow keys move it, and + and - zoom.">{}</div>
<figcaption>{} <span id="lit" role="status"></span></figcaption></figure>)",
           picture.svg, escaped(picture.caption));
}

void add_rest(std::size_t count, Markup& html) {
  if (count > 0) {
    html.add(R"(<p class="note">And {} more, which --format json lists.</p>)", count);
  }
}

void add_choice(const report::Ranked& choice, const Picture& picture, Markup& html) {
  std::set<std::string_view> parts;
  std::size_t absent = 0;
  for (const std::vector<std::string>& ids : choice.family.choices) {
    for (const std::string& id : ids) {
      const auto [begin, end] = picture.parts.equal_range(id);
      std::for_each(begin, end, [&](const auto& part) { parts.insert(part.second); });
      absent += begin == end ? 1 : 0;
    }
  }
  html.add(R"(<button class="choice" aria-pressed="false" data-parts="{}" data-absent="{}">)"
           R"(<b>{}</b><i style="--share:{:.3f}"></i><span>{}</span></button>)",
           fmt::join(parts, " "), absent, escaped(report::percent(choice.family.probability)),
           choice.family.probability, escaped(choice.text));
}

void add_sections(const std::vector<report::Section>& sections, const Picture& picture,
                  Markup& html) {
  std::size_t left_out = 0;
  for (const report::Section& section : sections) {
    if (html.is_full()) {
      left_out += section.lines.size();
      continue;
    }
    html.add("<section><h2>{}</h2>", escaped(section.title));
    for (std::size_t place = 0; place < section.lines.size(); ++place) {
      if (html.is_full()) {
        ++left_out;
      } else if (const auto choice = section.choices.find(place); choice != section.choices.end()) {
        add_choice(choice->second, picture, html);
      } else {
        html.add("<p>{}</p>", escaped(section.lines[place]));
      }
    }
    html.add("</section>");
  }
  add_rest(left_out, html);
}

}  // namespace

std::string to_html(const report::DiagnosisReport& report, const Picture& picture) {
  const report::Words words = words_for(report);
  Page page{fmt::format("{}: {}", report.model, words.subject), words.verdict};
  std::vector<report::Section> sections = words.evidence;
  sections.insert(sections.begin() + (words.needs_list ? 0 : std::ssize(sections)),
                  words.advice.begin(), words.advice.end());
  if (words.needs_list) {
    sections.insert(sections.begin(), {diagnoses_section(report), suspects_section(report)});
  }
  add_sections(sections, picture, page.findings);
  for (const std::string& caveat : words.caveats) {
    page.findings.add(R"(<p class="note">{}</p>)", escaped(caveat));
  }
  add_figure(picture, page.figure);
  return to_html(page);
}

std::string to_html(const report::ScheduleReport& report) {
  Page page{report.model, verdict(report)};
  const Picture picture = gantt_chart(report.timetable);
  const std::vector<const report::Bar*> bars = report.timetable.by_start();
  page.findings.add("<section><h2>Steps</h2><table><tr><th>Step<th>Start<th>Finish<th>Slack");
  std::size_t shown = 0;
  for (; shown < bars.size() && !page.findings.is_full(); ++shown) {
    const report::Bar& bar = *bars[shown];
    const auto part = picture.parts.find(bar.step);
    const bool is_drawn = part != picture.parts.end();
    page.findings.add(R"(<tr><td><button class="choice" aria-pressed="false" data-parts="{}" )"
                      R"(data-absent="{:d}"><span>{}</span></button><td>{}<td>{}<td>{})",
                      is_drawn ? part->second : "", !is_drawn, escaped(bar.step), bar.start,
                      bar.finish,
                      bar.slack == 0 ? "critical" : std::to_string(bar.slack.value_or(0)));
  }
  page.findings.add("</table></section>");
  add_rest(bars.size() - shown, page.findings);
  add_figure(picture, page.figure);
  return to_html(page);
}

std::string to_html(const report::OrdersReport& report) {
  Page page{report.model, verdict(report)};
  report::Section section{"Orders", {}};
  for (const std::vector<std::string>& order : report.orders) {
    section.lines.push_back(fmt::format("{}", fmt::join(order, ", ")));
  }
  add_sections({section}, {}, page.findings);
  return to_html(page);
}

}  // namespace culprit::page
