/// The right side of a Verilog `assign`, over single bits, as one gate.
#pragma once

#include <functional>

#include "apps/kinds/circuit/netlist/hierarchy.hpp"
#include "apps/kinds/circuit/netlist/verilog_lexer.hpp"

namespace culprit::circuit {

/// Fills in the inputs and the table of `cell`. `first` is the first operand, if it has been read
/// already, and `read_wire` reads each other one.
void read_expression(VerilogLexer& lexer, std::optional<std::string> first,
                     const std::function<std::string()>& read_wire, Cell& cell);

}  // namespace culprit::circuit
