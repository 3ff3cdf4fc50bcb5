/// A table of the user's own, whose columns have no names that Culprit knows.
#pragma once

#include <string>
#include <vector>

#include "base/errors.hpp"

namespace culprit::data {

struct Table {
  struct Cell {
    std::string text;  ///< Of a number: digits, and perhaps a minus, a point and an exponent.
    bool is_number = false;
  };
  struct Row {
    std::size_t line;
    std::vector<Cell> cells;  ///< One for each column.
  };

  std::vector<std::string> header;
  std::vector<Row> rows;
};

/// The separator is the one that gives most rows the same width, and the header is the first row of
/// that width. Each column may write its numbers with a decimal comma or with groups of thousands.
/// Throws `InputError` where a number could be read in two ways.
Table parse_table(std::string_view text, const std::string& file, const Warn& warn);

}  // namespace culprit::data
