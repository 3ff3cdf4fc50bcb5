/// One module of gate-level Verilog: declarations, primitives, instances and `assign`.
#pragma once

#include "apps/kinds/circuit/netlist/verilog_wires.hpp"

namespace culprit::circuit {

/// What the modules of a file share.
struct VerilogFile {
  Wires dff_ports;  ///< In lower case. Empty unless the file defines `dff`.
  std::size_t bits_left;
};

bool is_flip_flop(std::string_view module);

/// Fills in `module`, from after its name to after `endmodule`.
void read_module(VerilogLexer& lexer, VerilogFile& file, Module& module);

}  // namespace culprit::circuit
