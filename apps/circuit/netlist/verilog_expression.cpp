#include "apps/circuit/netlist/verilog_expression.hpp"

#include <algorithm>
#include <bitset>

namespace culprit::circuit {
namespace {

constexpr std::size_t widest_expression = 8;
constexpr std::size_t deepest_expression = 200;
using TruthTable = std::bitset<std::size_t{1} << widest_expression>;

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
  /// The levels are `|`, `^` and `&`.
  TruthTable binary(int level, std::size_t depth) {
    const auto operand = [&] { return level == 2 ? unary(depth) : binary(level + 1, depth); };
    TruthTable table = operand();
    while (true) {
      if (level == 0 && lexer_.take_if("|")) {
        table |= operand();
      } else if (level == 1 && lexer_.take_if("^")) {
        table ^= operand();
      } else if (level == 1 && (lexer_.take_if("~^") || lexer_.take_if("^~"))) {
        table ^= ~operand();
      } else if (level == 2 && lexer_.take_if("&")) {
        table &= operand();
      } else {
        return table;
      }
    }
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
