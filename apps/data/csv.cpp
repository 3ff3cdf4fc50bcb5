#include "apps/data/csv.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

namespace culprit::data {
namespace {

constexpr std::size_t longest_title = 50;  // In rows.

/// Text such as `'=a` counts too, or it could not be told from `=a` once that has its apostrophe.
bool is_like_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  return text.find_first_of("=+-@\t\r") == 0;
}

/// Splits by RFC 4180. A quote that does not start a cell is an ordinary character.
class Splitter {
 public:
  Splitter(std::string_view text, char separator) : text_(text), separator_(separator) {}

  std::vector<CsvRow> rows(std::size_t most) {
    std::vector<CsvRow> rows;
    while (position_ < text_.size() && rows.size() < most) {
      CsvRow row{line_, {}, 0};
      row.cells.reserve(rows.empty() ? 0 : rows.back().width);
      do {
        row.cells.push_back(cell());
      } while (position_++ < text_.size() && text_[position_ - 1] == separator_);
      ++line_;
      row.width = row.cells.size();
      while (!row.cells.empty() && row.cells.back().empty()) {
        row.cells.pop_back();
      }
      if (!row.cells.empty()) {
        rows.push_back(std::move(row));
      }
    }
    return rows;
  }

  /// The line of a quote that is never closed.
  [[nodiscard]] std::optional<std::size_t> open_quote() const { return open_quote_; }

 private:
  std::string cell() {
    // A table of tests is nearly all single digits.
    if (const std::string_view rest = text_.substr(position_);
        rest.size() > 1 && rest[1] == separator_ && '0' <= rest[0] && rest[0] <= '9') {
      ++position_;
      return {rest[0]};
    }
    return any_cell();
  }

  std::string any_cell() {
    while (position_ < text_.size() && text_[position_] == ' ') {
      ++position_;
    }
    const bool is_quoted = position_ < text_.size() && text_[position_] == '"';
    std::string content = is_quoted ? quoted_part() : "";
    const std::size_t start = position_;
    while (position_ < text_.size() && text_[position_] != separator_ && text_[position_] != '\n') {
      ++position_;
    }
    const std::string_view rest = text_.substr(start, position_ - start);
    const std::string_view bare = trimmed(rest);
    if (!bare.empty()) {
      content.append(is_quoted ? rest.begin() : bare.begin(), bare.end());
    }
    if (content.starts_with('\'') && is_like_formula(content)) {
      content.erase(0, 1);
    }
    return trimmed(content).empty() ? "" : content;
  }

  std::string quoted_part() {
    const std::size_t first_line = line_;
    std::string content;
    while (++position_ < text_.size()) {
      if (text_[position_] == '"' && !text_.substr(++position_).starts_with('"')) {
        return content;
      }
      line_ += text_[position_] == '\n' ? 1 : 0;
      content += text_[position_];
    }
    open_quote_ = first_line;
    return content;
  }

  std::string_view text_;
  char separator_;
  std::size_t position_ = 0;
  std::size_t line_ = 1;
  std::optional<std::size_t> open_quote_;
};

struct Layout {
  char separator = ',';
  std::size_t header = 0;
  std::size_t known_names = 0;
  std::size_t width = 0;
  bool is_doubtful = false;
};

bool has_only(std::string_view letters, std::size_t longest,
              const std::vector<std::string>& cells) {
  return std::all_of(cells.begin(), cells.end(), [&](const std::string& cell) {
    const std::string_view bare = trimmed(cell);
    return bare.size() <= longest && bare.find_first_not_of(letters) == std::string::npos;
  });
}

Layout layout_with(char separator, std::string_view text,
                   const std::function<bool(std::string_view)>& is_name) {
  const std::vector<CsvRow> rows = first_csv_rows(text, separator);
  Layout widest{separator};
  for (std::size_t place = 0; place < rows.size(); ++place) {
    const std::vector<std::string>& cells = rows[place].cells;
    Layout here{separator, place,
                static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_name)),
                cells.size()};
    const bool is_lone_word =
        cells.size() == 1 && place + 1 < rows.size() && rows[place + 1].cells.size() > 1;
    // Wires, buses and jobs are often named by numbers, so a row of values may seem to hold names.
    const bool is_data = widest.width >= cells.size() && has_only("01", 1, cells);
    if (is_data) {
      break;
    }
    if (here.known_names > 0 && !is_lone_word) {
      here.is_doubtful = widest.width == cells.size() && has_only("0123456789", SIZE_MAX, cells);
      return here;
    }
    widest = here.width > widest.width ? here : widest;
  }
  return widest;
}

}  // namespace

std::vector<CsvRow> parse_csv(std::string_view text, const std::string& file,
                              const std::function<bool(std::string_view)>& is_name) {
  Layout best;
  for (const char separator : {',', ';', '\t', '|'}) {
    const Layout layout = layout_with(separator, text, is_name);
    if (std::tie(layout.known_names, layout.width) > std::tie(best.known_names, best.width)) {
      best = layout;
    }
  }
  std::vector<CsvRow> rows = split_csv(text, file, best.separator);
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(best.header));
  rows.front().may_be_data = best.is_doubtful;
  return rows;
}

std::vector<CsvRow> first_csv_rows(std::string_view text, char separator) {
  return Splitter(text, separator).rows(longest_title);
}

std::vector<CsvRow> split_csv(std::string_view text, const std::string& file, char separator) {
  Splitter splitter(text, separator);
  std::vector<CsvRow> rows = splitter.rows(text.size());
  if (const std::optional<std::size_t> line = splitter.open_quote()) {
    Place::at_line(file, *line).refuse("a quote is never closed.");
  }
  if (rows.empty()) {
    Place{file}.refuse("the file is empty.");
  }
  return rows;
}

std::string csv_cell(std::string_view text) {
  std::string cell = is_like_formula(text) ? "'" : "";
  for (const char letter : text) {
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  const bool is_plain =
      cell.find_first_of(",;|\"\t\r\n") == std::string::npos && trimmed(cell) == cell;
  return is_plain ? cell : '"' + cell + '"';
}

}  // namespace culprit::data
