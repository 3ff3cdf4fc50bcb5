/// Tables as spreadsheets and instruments save them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "apps/data/place.hpp"

namespace culprit::data {

struct CsvRow {
  std::size_t line;
  /// Outer spaces are kept only inside quotes. A cell of spaces alone is empty, and the empty ones
  /// at the end are left off.
  std::vector<std::string> cells;
  std::size_t width;         ///< With those that are left off.
  bool may_be_data = false;  ///< A header of numbers, under a title with as many cells.
};

/// The header and the rows below it that are not empty. The header is the first row with a name
/// that `is_name` knows; a title may stand above it. The separator is a comma, semicolon, tab or
/// bar: whichever makes the header hold most names.
std::vector<CsvRow> parse_csv(std::string_view text, const std::string& file,
                              const std::function<bool(std::string_view)>& is_name);

/// All the rows that are not empty. Throws `InputError` if there is none, or a quote stays open.
std::vector<CsvRow> split_csv(std::string_view text, const std::string& file, char separator);
/// Enough rows to judge a separator by.
std::vector<CsvRow> first_csv_rows(std::string_view text, char separator);

/// Quoted if need be. What a spreadsheet would take for a formula gets an apostrophe before it,
/// which `parse_csv` takes off again.
std::string csv_cell(std::string_view text);

}  // namespace culprit::data
