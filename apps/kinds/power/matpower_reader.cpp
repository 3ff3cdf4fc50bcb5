/// Reads a MATPOWER case. That is a MATLAB program, of which this takes the tables, and makes sure
/// that no other statement changes what is connected.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "apps/data/values.hpp"
#include "apps/data/words.hpp"
#include "apps/kinds/power/builder.hpp"
#include "apps/kinds/power/readers.hpp"

namespace culprit::power {
namespace {

using data::Place;
using data::words_in;

struct Statement {
  std::size_t line;
  std::string text;  ///< Without comments. A continued line ends in `\v`, and any other in `\n`.
};

/// Splits at each `;`, `,` and line end that is outside brackets.
class StatementSplitter {
 public:
  explicit StatementSplitter(const std::string& file) : file_(file) {}

  std::vector<Statement> split(std::string_view text) {
    bool is_commented = false;
    data::for_each_line(text, [&](std::string_view line, std::size_t number) {
      line_ = number;
      is_commented = trimmed(line) == "%{" || (is_commented && trimmed(line) != "%}");
      take(is_commented ? "" : line);
    });
    if (depth_ != 0) {
      Place::at_line(file_, statements_.back().line).refuse("a bracket here is never closed.");
    }
    return std::move(statements_);
  }

 private:
  void take(std::string_view line) {
    bool is_quoted = false;
    for (std::size_t place = 0; place < line.size(); ++place) {
      const char c = line[place];
      if (c == '\'') {
        is_quoted =
            !is_quoted && (place == 0 || std::string_view(" \t=[{(,;'").find(line[place - 1]) !=
                                             std::string_view::npos);
      }
      if (!is_quoted && (c == '%' || c == '#')) {
        break;
      }
      if (!is_quoted && line.substr(place).starts_with("...")) {
        statements_.back().text += '\v';
        return;
      }
      if (!is_quoted) {
        depth_ += static_cast<int>(c == '[' || c == '{' || c == '(') -
                  static_cast<int>(c == ']' || c == '}' || c == ')');
        put(c, line_);
      }
    }
    put('\n', line_ + 1);
  }

  void put(char c, std::size_t next_line) {
    if (depth_ == 0 && (c == ';' || c == ',' || c == '\n')) {
      statements_.push_back({next_line, ""});
    } else {
      statements_.back().text += c;
    }
  }

  const std::string& file_;
  std::vector<Statement> statements_{{1, ""}};
  std::size_t line_ = 1;
  int depth_ = 0;
};

struct Row {
  Place place;
  std::vector<std::string_view> cells;

  /// Columns count from 1, as in the manual.
  [[nodiscard]] std::int64_t whole(std::size_t column) const {
    if (column > cells.size()) {
      place.refuse(
          fmt::format("this row has {} cells, and needs at least {}.", cells.size(), column));
    }
    const std::string_view cell = cells[column - 1];
    const bool is_negative = cell.starts_with('-');
    const std::optional<std::int64_t> number = data::whole_number(cell.substr(is_negative ? 1 : 0));
    if (!number) {
      place.refuse(fmt::format("column {} must be a whole number, and is {}.", column,
                               data::in_quotes(cell)));
    }
    return is_negative ? -*number : *number;
  }
};

/// A cell such as `1 + 2` would shift the columns after it, so all rows must be as wide.
std::vector<Row> rows_in(std::string_view table, std::size_t line, const std::string& file) {
  std::vector<Row> rows;
  for (std::size_t start = 0; start < table.size();) {
    const std::size_t end = std::min(table.find_first_of(";\n", start), table.size());
    const std::string_view text = table.substr(start, end - start);
    if (Row row{Place::at_line(file, line), words_in(text, " \t\v,")}; !row.cells.empty()) {
      const bool has_operator = std::ranges::any_of(row.cells, [](std::string_view cell) {
        return std::string_view("+-*/^(").find(cell.back()) != std::string_view::npos;
      });
      if (has_operator) {
        row.place.refuse("an expression in this row has spaces in it. Write it without them.");
      }
      if (!rows.empty() && row.cells.size() != rows[0].cells.size()) {
        row.place.refuse(fmt::format("this row has {} cells, and the first has {}.",
                                     row.cells.size(), rows[0].cells.size()));
      }
      rows.push_back(std::move(row));
    }
    line += static_cast<std::size_t>(std::ranges::count(text, '\v')) +
            (table.substr(end).starts_with('\n') ? 1 : 0);
    start = end + 1;
  }
  return rows;
}

/// Is this an assignment to named columns that say nothing of connections?
bool is_harmless(std::string_view subscripts, std::string_view value) {
  constexpr std::array harmless{"PD",    "QD",      "GS",     "BS",     "BUS_AREA", "VM",
                                "VA",    "BASE_KV", "ZONE",   "VMAX",   "VMIN",     "BR_R",
                                "BR_X",  "BR_B",    "RATE_A", "RATE_B", "RATE_C",   "TAP",
                                "SHIFT", "ANGMIN",  "ANGMAX", "PG",     "QG",       "QMAX",
                                "QMIN",  "VG",      "MBASE",  "PMAX",   "PMIN"};
  const std::size_t comma = subscripts.find(',');
  return comma != std::string_view::npos && value != "[]" &&
         std::ranges::all_of(words_in(subscripts.substr(comma), " \t\v,[])"),
                             [&](std::string_view word) {
                               return std::ranges::find(harmless, word) != harmless.end();
                             });
}

bool is_control(std::string_view statement) {
  constexpr std::array keywords{"if", "elseif", "else", "for", "while", "case", "otherwise", "try"};
  statement = trimmed(statement);
  return std::ranges::count(keywords, statement.substr(0, statement.find_first_of(" \t\v("))) > 0;
}

/// MATLAB needs no comma in `if (x) mpc.bus(1, 2) = 3`. This gives what follows the dot before the
/// last assignment's target, and any other statement whole.
std::string_view without_control(std::string_view statement) {
  if (!is_control(statement)) {
    return statement;
  }
  std::size_t dot = statement.size();
  int depth = 0;
  std::string_view assignment;
  for (std::size_t place = 1; place + 1 < statement.size(); ++place) {
    const char c = statement[place];
    depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
    dot = depth == 0 && c == '.' ? place : dot;
    if (c == '=' && statement[place + 1] != '=' &&
        std::string_view("=<>~").find(statement[place - 1]) == std::string_view::npos) {
      assignment = statement.substr(dot);
    }
  }
  return assignment;
}

std::map<std::string_view, std::vector<Row>> tables_in(const std::vector<Statement>& statements,
                                                       const std::string& file) {
  std::map<std::string_view, std::vector<Row>> tables;
  for (const auto& [line, whole] : statements) {
    const std::string_view text = without_control(whole);
    const std::size_t equals = text.find('=');
    const std::string_view target = trimmed(text.substr(0, equals));
    const std::size_t bracket = std::min(target.find('('), target.size());
    std::string_view name = trimmed(target.substr(0, bracket));
    name.remove_prefix(name.rfind('.') + 1);
    const bool is_read = name == "bus" || name == "gen" || name == "branch";
    const bool is_dc = name == "dcline" || name == "branchdc" || name == "convdc";
    const std::string_view value = trimmed(text.substr(equals + 1));
    const Place place = Place::at_line(file, line);
    if (equals == std::string::npos || !(is_read || is_dc) ||
        (is_dc ? words_in(value, "[] \t\n").empty() : is_harmless(target.substr(bracket), value))) {
      continue;
    }
    if (is_dc) {
      place.refuse(fmt::format("the table {} connects buses, and is not supported.", name));
    }
    if (bracket != target.size() || tables.contains(name) || !value.starts_with('[') ||
        !value.ends_with(']')) {
      place.refuse(
          fmt::format("this statement may change what the table {} connects, and cannot be "
                      "run. Save the case again with savecase.",
                      name));
    }
    tables.emplace(name, rows_in(value.substr(1, value.size() - 2), line, file));
  }
  for (const char* name : {"bus", "gen", "branch"}) {
    if (!tables.contains(name)) {
      Place{file}.refuse(fmt::format("there is no table mpc.{}.", name));
    }
  }
  return tables;
}

}  // namespace

Network read_matpower(std::string_view text, const std::string& file) {
  constexpr std::int64_t isolated_type = 4;
  constexpr std::size_t gen_status = 8;
  constexpr std::size_t branch_status = 11;
  const std::vector<Statement> statements = StatementSplitter(file).split(text);
  const auto tables = tables_in(statements, file);
  NetworkBuilder builder;
  std::vector<bool> is_isolated;
  for (const Row& row : tables.at("bus")) {
    builder.add_node(std::to_string(row.whole(1)), 0, [&] { return row.place; });
    is_isolated.push_back(row.whole(2) == isolated_type);
  }
  const auto bus_in = [&](const Row& row, std::size_t column) {
    return builder.known_node(std::to_string(row.whole(column)), [&] { return row.place; });
  };
  std::size_t number = 0;
  for (const Row& row : tables.at("gen")) {
    const std::string id = fmt::format("gen{}", ++number);
    if (const std::size_t bus = bus_in(row, 1); row.whole(gen_status) > 0 && !is_isolated[bus]) {
      builder.add_plant({id, bus}, [&] { return row.place; });
    }
  }
  number = 0;
  for (const Row& row : tables.at("branch")) {
    const graph::Edge ends{bus_in(row, 1), bus_in(row, 2)};
    const bool is_open =
        row.whole(branch_status) == 0 || is_isolated[ends.from] || is_isolated[ends.to];
    builder.add_wire({fmt::format("branch{}", ++number), ends, is_open}, [&] { return row.place; });
  }
  return builder.finish(std::filesystem::path(file).stem(), {file});
}

}  // namespace culprit::power
