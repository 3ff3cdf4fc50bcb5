#include "apps/kinds/circuit/netlist/verilog_module.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "apps/kinds/circuit/netlist/verilog_expression.hpp"

namespace culprit::circuit {
namespace {

using data::in_quotes;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_primitive(std::string_view type) {
  return is_among(type, {"and", "nand", "or", "nor", "xor", "xnor", "not", "buf"});
}

class ModuleReader {
 public:
  ModuleReader(VerilogLexer& lexer, VerilogFile& file, Module& module)
      : lexer_(lexer),
        module_(module),
        flip_flops_(file.flip_flops),
        wires_(lexer, module, file.bits_left) {}

  void read() {
    if (lexer_.take_if("(") && !lexer_.take_if(")")) {
      read_names(Names::Ports);
      lexer_.expect(")");
    }
    lexer_.expect(";");
    while (!lexer_.take_if("endmodule")) {
      read_item();
      lexer_.expect(";");
    }
    for (Port& port : module_.ports) {
      const auto direction = is_input_.find(port.name);
      if (direction == is_input_.end()) {
        module_.place.refuse(
            fmt::format("the port {} is declared neither input nor output.", in_quotes(port.name)));
      }
      port = {port.name, wires_.bits_of(port.name), direction->second};
    }
  }

 private:
  enum class Names : std::uint8_t { Ports, Declared };

  void read_item() {
    const std::string_view word = lexer_.kind() == VerilogLexer::Kind::Name ? lexer_.peek() : "";
    if (is_among(word, {"input", "output", "wire"})) {
      read_names(Names::Declared);
    } else if (lexer_.take_if("assign")) {
      skip_delay();
      do {
        read_assignment(wires_.read());
      } while (lexer_.take_if(","));
    } else if (is_among(word, {"supply0", "supply1"})) {
      const std::string level = wires_.constant(lexer_.take() == "supply1");
      do {
        connect(lexer_.name(), level, lexer_.place());
      } while (lexer_.take_if(","));
    } else if (is_among(word, {"always", "initial", "reg", "inout", "parameter", "localparam",
                               "generate", "function", "task", "specify", "tri", "integer",
                               "genvar", "bufif0", "bufif1", "notif0", "notif1", "defparam"})) {
      lexer_.place().refuse(
          fmt::format("{} is not supported: only gates, modules and assign are.", in_quotes(word)));
    } else {
      const std::string type = lexer_.name();
      if (lexer_.is("#") && !is_primitive(type)) {
        lexer_.place().refuse("parameters are not supported.");
      }
      skip_delay();
      do {
        read_instance(type);
      } while (lexer_.take_if(","));
    }
  }

  /// In the header of a module too, each name may bring its declaration.
  void read_names(Names names) {
    std::optional<bool> is_input;
    std::optional<VerilogWires::Range> range;
    do {
      if (lexer_.is("input") || lexer_.is("output") || lexer_.is("wire")) {
        is_input = lexer_.is("wire") ? std::nullopt : std::optional(lexer_.take() == "input");
        lexer_.take_if("wire");
        lexer_.take_if("signed");
        range = wires_.read_range();
      }
      if (lexer_.is("inout") || lexer_.is("reg")) {
        read_item();
      }
      const std::string name = lexer_.name();
      if (range) {
        wires_.declare_bus(name, *range);
      }
      if (is_input) {
        is_input_[name] = *is_input;
      }
      if (names == Names::Ports) {
        module_.ports.push_back({name, {}});
      } else if (lexer_.is("=")) {
        read_assignment(wires_.bits_of(name));
      }
    } while (lexer_.take_if(","));
  }

  /// A plain connection becomes a buffer that cannot fail.
  void connect(const std::string& target, const std::string& source, const data::Place& place) {
    module_.cells.push_back({{target, GateType::Buf, {}, {}, 0.0}, {source}, target, place});
  }

  void read_assignment(const Wires& targets) {
    const data::Place place = lexer_.place();
    lexer_.expect("=");
    const bool starts_plain = !lexer_.is("~") && !lexer_.is("!") && !lexer_.is("(");
    const Wires sources = starts_plain ? wires_.read() : Wires();
    if (!lexer_.is(";") && !lexer_.is(",")) {
      const std::string target = wires_.only(targets);
      Cell cell{{target, {}, {}, {}, {}}, {}, target, place};
      read_expression(
          lexer_, starts_plain ? std::optional(wires_.only(sources)) : std::nullopt,
          [&] { return wires_.only(wires_.read()); }, cell);
      module_.cells.push_back(std::move(cell));
      return;
    }
    if (sources.size() != targets.size()) {
      place.refuse(fmt::format("this assigns {} wires to {}.", sources.size(), targets.size()));
    }
    for (std::size_t bit = 0; bit < targets.size(); ++bit) {
      connect(targets[bit], sources[bit], place);
    }
  }

  void skip_delay() {
    if (!lexer_.take_if("#")) {
      return;
    }
    if (lexer_.take() == "(") {
      while (lexer_.take() != ")") {
      }
    } else if (lexer_.take_if(".")) {
      lexer_.take();
    }
  }

  std::vector<Port> read_connections() {
    std::vector<Port> connections;
    lexer_.expect("(");
    do {
      const bool is_named = lexer_.take_if(".");
      Port& port = connections.emplace_back(Port{is_named ? lexer_.name() : "", {}});
      if (is_named) {
        lexer_.expect("(");
      }
      port.wires = lexer_.is(")") || lexer_.is(",") ? Wires() : wires_.read();
      if (is_named) {
        lexer_.expect(")");
      }
    } while (lexer_.take_if(","));
    lexer_.expect(")");
    return connections;
  }

  void read_instance(const std::string& type) {
    data::Place place = lexer_.place();
    const std::string id = lexer_.is("(") && is_primitive(type) ? "" : lexer_.name();
    place.text += id.empty() ? "" : " (" + id + ")";
    std::vector<Port> connections = read_connections();
    if (is_flip_flop(type)) {
      const auto [d, q] = flip_flop_pins(type, connections, flip_flops_, place);
      module_.cells.push_back({{}, {wires_.only(d)}, wires_.only(q), place, true});
    } else if (!is_primitive(type)) {
      module_.instances.push_back({id, type, std::move(connections), place});
    } else {
      add_gate(id, gate_type_named(type, place), connections, place);
    }
  }

  /// A `not` or a `buf` may have several outputs before its input. They are one signal.
  void add_gate(const std::string& id, GateType type, const std::vector<Port>& connections,
                const data::Place& place) {
    Wires wires;
    for (const Port& port : connections) {
      if (!port.name.empty()) {
        place.refuse("a gate takes its wires in order, with the output first, and not by name.");
      }
      wires.push_back(wires_.only(port.wires));
    }
    auto input = wires.begin() + 1;
    for (; (type == GateType::Not || type == GateType::Buf) && wires.end() - input > 1; ++input) {
      connect(*input, wires[0], place);
    }
    module_.cells.push_back(
        {{id.empty() ? wires[0] : id, type, {}, {}, {}}, {input, wires.end()}, wires[0], place});
  }

  VerilogLexer& lexer_;
  Module& module_;
  const FlipFlopDefinitions& flip_flops_;
  VerilogWires wires_;
  absl::flat_hash_map<std::string, bool> is_input_;
};

}  // namespace

void read_module(VerilogLexer& lexer, VerilogFile& file, Module& module) {
  ModuleReader(lexer, file, module).read();
}

}  // namespace culprit::circuit
