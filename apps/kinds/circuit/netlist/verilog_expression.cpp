#include "apps/kinds/circuit/netlist/verilog_expression.hpp"

#include <algorithm>
#include <array>
#include <bitset>

namespace culprit::circuit {
namespace {

constexpr std::size_t widest_expression = 8;
constexpr std::size_t deepest_expression = 200;
using TruthTable = std::bitset<std::size_t{1} << widest_expression>;

TruthTable applied(std::string_view symbol, const TruthTable& left, const TruthTable& right) {
  if (symbol.starts_with('|')) {
    return left | right;
  }
  if (symbol.starts_with('&')) {
    return left & right;
  }
  return symbol == "^" ? left ^ right : ~(left ^ right);
}

/// Works out the truth table as it reads.
class ExpressionReader {
 public:
  ExpressionReader(VerilogLexer& lexer, std::optional<std::string> first,
                   const std::function<std::string()>& read_wire, std::vector<std::string>& inputs)
      : lexer_(lexer), first_(std::move(first)), read_wire_(read_wire), inputs_(inputs) {}

  TruthTable choice(std::size_t depth) {
    const TruthTable condition = binary(0, depth);
    if (!lexer_.take_if("?")) {
      return condition;
    }
    const TruthTable then = choice(depth + 1);
    lexer_.expect(":");
    return (condition & then) | (~condition & choice(depth + 1));
  }

 private:
  /// The operators by level, from the loosest. On single bits `&&` does what `&` does.
  static constexpr std::array<std::array<std::string_view, 3>, 5> levels{
      {{"||"}, {"&&"}, {"|"}, {"^", "~^", "^~"}, {"&"}}};

  TruthTable binary(std::size_t level, std::size_t depth) {
    if (level == levels.size()) {
      return unary(depth);
    }
    TruthTable table = binary(level + 1, depth);
    while (lexer_.kind() == VerilogLexer::Kind::Symbol &&
           std::ranges::count(levels[level], lexer_.peek()) > 0) {
      const std::string symbol = lexer_.take();
      table = applied(symbol, table, binary(level + 1, depth));
    }
    return table;
  }

  TruthTable unary(std::size_t depth) {
    if (depth > deepest_expression) {
      lexer_.place().refuse("this expression is nested too deeply.");
    }
    if (const std::optional<std::string> first = std::exchange(first_, std::nullopt)) {
      return table_of(*first);
    }
    if (lexer_.take_if("~") || lexer_.take_if("!")) {
      return ~unary(depth + 1);
    }
    if (!lexer_.take_if("(")) {
      return table_of(read_wire_());
    }
    const TruthTable inner = choice(depth + 1);
    lexer_.expect(")");
    return inner;
  }

  TruthTable table_of(const std::string& wire) {
    const auto pin = static_cast<std::size_t>(std::ranges::find(inputs_, wire) - inputs_.begin());
    if (pin == widest_expression) {
      lexer_.place().refuse("an assign may read 8 wires at most. Split this one.");
    }
    if (pin == inputs_.size()) {
      inputs_.push_back(wire);
    }
    TruthTable table;
    for (std::size_t row = 0; row < table.size(); ++row) {
      table[row] = (row >> pin & 1) != 0;
    }
    return table;
  }

  VerilogLexer& lexer_;
  std::optional<std::string> first_;
  const std::function<std::string()>& read_wire_;
  std::vector<std::string>& inputs_;
};

}  // namespace

void read_expression(VerilogLexer& lexer, std::optional<std::string> first,
                     const std::function<std::string()>& read_wire, Cell& cell) {
  const TruthTable table =
      ExpressionReader(lexer, std::move(first), read_wire, cell.inputs).choice(0);
  cell.gate.type = GateType::Table;
  cell.gate.value = 2 * table.count() <= table.size();  // Whichever has fewer rows.
  for (std::size_t row = 0; row < std::size_t{1} << cell.inputs.size(); ++row) {
    if (table[row] == cell.gate.value) {
      std::string& cells = cell.gate.rows.emplace_back();
      for (std::size_t pin = 0; pin < cell.inputs.size(); ++pin) {
        cells += (row >> pin & 1) != 0 ? '1' : '0';
      }
    }
  }
}

}  // namespace culprit::circuit
