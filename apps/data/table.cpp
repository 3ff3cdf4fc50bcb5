#include "apps/data/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "apps/data/csv.hpp"

namespace culprit::data {
namespace {

/// The commonest number of cells in a row, and how many rows have it.
struct Shape {
  std::size_t rows = 0;
  std::size_t width = 1;

  auto operator<=>(const Shape&) const = default;
};

/// Rows of one cell do not count, as any separator gives those.
Shape shape_of(const std::vector<CsvRow>& rows, std::size_t (*width_of)(const CsvRow&)) {
  std::map<std::size_t, std::size_t> counts;
  Shape best;
  for (const CsvRow& row : rows) {
    if (const std::size_t width = width_of(row); width > 1) {
      best = std::max(best, Shape{++counts[width], width});
    }
  }
  return best;
}

/// A comma loses a tie, since it is also found inside numbers.
char separator_of(std::string_view text) {
  char best = ',';
  std::size_t most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    const Shape shape =
        shape_of(first_csv_rows(text, separator), [](const CsvRow& row) { return row.width; });
    if (shape.rows > most) {
      most = shape.rows;
      best = separator;
    }
  }
  return best;
}

/// Takes the digits off the front of `text`.
std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, std::string_view start) {
  const bool has_it = text.starts_with(start);
  text.remove_prefix(has_it ? start.size() : 0);
  return has_it;
}

/// The number in its plain spelling, if it is one with this decimal mark. A leading zero makes a
/// name, such as a postcode.
std::optional<std::string> numeral_in(std::string_view text, char decimal_mark) {
  std::string numeral = take(text, "-") || take(text, "−") ? "-" : "";
  if (numeral.empty()) {
    take(text, "+");
  }
  const std::string_view first = take_digits(text);
  if (first.size() > 1 && first.front() == '0') {
    return std::nullopt;
  }
  numeral += first.empty() ? "0" : first;
  const bool may_group = !first.empty() && first.size() <= 3 && first != "0";
  while (may_group && (take(text, decimal_mark == '.' ? "," : ".") || take(text, "\u00A0") ||
                       take(text, "\u202F"))) {
    const std::string_view group = take_digits(text);
    if (group.size() != 3) {
      return std::nullopt;
    }
    numeral += group;
  }
  if (take(text, {&decimal_mark, 1})) {
    const std::string_view fraction = take_digits(text);
    if (fraction.empty()) {
      return std::nullopt;
    }
    numeral.append(".").append(fraction);
  } else if (first.empty()) {
    return std::nullopt;
  }
  if (take(text, "e") || take(text, "E")) {
    const bool is_negative = take(text, "-");
    const bool has_sign = is_negative || take(text, "+");
    const std::string_view exponent = take_digits(text);
    const bool has_point = numeral.find('.') != std::string::npos;
    if (exponent.empty() || exponent.size() > 3 || (!has_sign && !has_point)) {
      return std::nullopt;  // `12E4` is more likely a code than a number.
    }
    numeral.append(has_point ? "e" : ".0e").append(is_negative ? "-" : "").append(exponent);
  }
  return text.empty() ? std::optional(numeral) : std::nullopt;
}

/// What the cells of a column show that can be read in one way only. Without any, a point is a
/// decimal point unless semicolons separate the cells.
std::optional<char> decimal_mark_of(const Table& table, std::size_t column) {
  bool has_point = false;
  bool has_comma = false;
  for (const Table::Row& row : table.rows) {
    const bool by_point = numeral_in(row.cells[column].text, '.').has_value();
    const bool by_comma = numeral_in(row.cells[column].text, ',').has_value();
    has_point = has_point || (by_point && !by_comma);
    has_comma = has_comma || (by_comma && !by_point);
  }
  return has_point ? '.' : (has_comma ? std::optional(',') : std::nullopt);
}

void read_numbers(Table& table, std::size_t column, char separator, const std::string& file) {
  const std::optional<char> mark = decimal_mark_of(table, column);
  for (Table::Row& row : table.rows) {
    Table::Cell& cell = row.cells[column];
    const std::optional<std::string> numeral = numeral_in(cell.text, mark.value_or('.'));
    if (!numeral) {
      continue;
    }
    if (const auto other = numeral_in(cell.text, ',');
        !mark && other && other != numeral &&
        (separator == ';' || cell.text.find(',') != std::string::npos)) {
      Place::at_line(file, row.line)
          .refuse(fmt::format("{} in the column {} may be {} or {}. Write it without a mark for "
                              "thousands, or with another number of decimals.",
                              in_quotes(cell.text), in_quotes(table.header[column]), *numeral,
                              *other));
    }
    cell = {*numeral, true};
  }
}

/// The first text in a column that mostly has numbers, such as `n/a` or `(1.5)`.
const Table::Row* stray_text(const Table& table, std::size_t column) {
  const Table::Row* first = nullptr;
  std::ptrdiff_t lead = 0;
  for (const Table::Row& row : table.rows) {
    const Table::Cell& cell = row.cells[column];
    const bool is_text =
        !cell.is_number && cell.text.find_first_not_of("0123456789") != std::string::npos;
    lead += cell.is_number ? 1 : (is_text ? -1 : 0);
    first = first == nullptr && is_text ? &row : first;
  }
  return lead > 0 ? first : nullptr;
}

bool is_total(const Table::Row& row) {
  const std::string label = lower_case(row.cells.front().text);
  return label == "total" || label == "sum" || label == "grand total";
}

/// A name of a column is seldom a number, or one of the column's own values.
bool looks_like_data(const Table& table) {
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    const std::string& name = table.header[column];
    const auto repeats = [&](const Table::Row& row) { return row.cells[column].text == name; };
    if (numeral_in(name, '.') || numeral_in(name, ',') ||
        (!name.empty() && std::ranges::any_of(table.rows, repeats))) {
      return true;
    }
  }
  return false;
}

}  // namespace

Table parse_table(std::string_view text, const std::string& file, const Warn& warn) {
  const char separator = separator_of(text);
  std::vector<CsvRow> rows = split_csv(text, file, separator);
  const Shape shape = shape_of(rows, [](const CsvRow& row) { return row.cells.size(); });
  const auto header = std::ranges::find_if(
      rows, [&](const CsvRow& row) { return row.cells.size() >= shape.width; });
  const auto warn_at = [&](const auto& row, std::string_view problem) {
    warn(Place::at_line(file, row.line).warning(problem));
  };
  // A title has few lines, each of one cell.
  if (header - rows.begin() > 5 ||
      std::any_of(rows.begin(), header, [](const CsvRow& row) { return row.cells.size() > 1; })) {
    warn_at(*header, "this is taken as the header, and the rows above it are passed over.");
  }

  Table table{header->cells, {}};
  const std::size_t width = table.header.size();
  bool has_short_row = false;
  for (auto row = header + 1; row != rows.end(); ++row) {
    if (row->cells.size() > width) {
      Place::at_line(file, row->line)
          .refuse(fmt::format("this row has {} cells, and the header on line {} has {}.",
                              row->cells.size(), header->line, width));
    }
    if (row->width < width && !std::exchange(has_short_row, true)) {
      warn_at(*row, "this row is shorter than the header. Missing cells are read as empty.");
    }
    Table::Row& own =
        table.rows.emplace_back(Table::Row{row->line, std::vector<Table::Cell>(width)});
    for (std::size_t column = 0; column < row->cells.size(); ++column) {
      own.cells[column].text = std::move(row->cells[column]);
    }
  }
  if (looks_like_data(table)) {
    warn_at(*header, "this row is taken as the header and gives no fact, but it looks like data.");
  }
  for (std::size_t column = 0; column < width; ++column) {
    read_numbers(table, column, separator, file);
    if (const Table::Row* row = stray_text(table, column)) {
      warn_at(*row,
              fmt::format("{} is read as a name, though the column {} mostly has numbers.",
                          in_quotes(row->cells[column].text), in_quotes(table.header[column])));
    }
  }
  if (!table.rows.empty() && is_total(table.rows.back())) {
    warn_at(table.rows.back(), "this row looks like a total, and is read like any other.");
  }
  return table;
}

}  // namespace culprit::data
