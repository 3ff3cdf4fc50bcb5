/// Reads gate-level Verilog: primitives, instances of modules in the same file, and `assign`.
#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "apps/circuit/netlist/verilog_expression.hpp"
#include "apps/circuit/readers.hpp"

namespace culprit::circuit {
namespace {

using input::in_quotes;
using Wires = std::vector<std::string>;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_flip_flop(std::string_view module) { return prolog::lower_case(module) == "dff"; }

/// Reads one module, from after its name.
class ModuleReader {
 public:
  ModuleReader(VerilogLexer& lexer, Module& module, const Wires& dff_ports, std::size_t& bits_left)
      : lexer_(lexer), module_(module), dff_ports_(dff_ports), bits_left_(bits_left) {}

  void read() {
    if (lexer_.take_if("(") && !lexer_.take_if(")")) {
      read_names("port");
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
      port = {port.name, bits_of(port.name), direction->second};
    }
  }

 private:
  struct Range {
    std::int64_t first;
    std::int64_t last;
  };

  void read_item() {
    const std::string_view word = lexer_.kind() == VerilogLexer::Kind::Name ? lexer_.peek() : "";
    if (is_among(word, {"input", "output", "wire"})) {
      read_names("");
    } else if (lexer_.take_if("assign")) {
      do {
        read_assignment(read_wires());
      } while (lexer_.take_if(","));
    } else if (is_among(word, {"always",     "initial",  "reg",      "inout",   "parameter",
                               "localparam", "generate", "function", "task",    "specify",
                               "tri",        "supply0",  "supply1",  "integer", "genvar",
                               "bufif0",     "bufif1",   "notif0",   "notif1",  "defparam"})) {
      lexer_.place().refuse(
          fmt::format("{} is not supported: only gates, modules and assign are.", in_quotes(word)));
    } else {
      const std::string type = lexer_.name();
      skip_delay(type);
      do {
        read_instance(type);
      } while (lexer_.take_if(","));
    }
  }

  /// In the header of a module the `role` is "port", and each name may bring its declaration.
  void read_names(std::string_view role) {
    std::optional<bool> is_input;
    std::optional<Range> range;
    do {
      if (lexer_.is("input") || lexer_.is("output") || lexer_.is("wire")) {
        is_input = lexer_.is("wire") ? std::nullopt : std::optional(lexer_.take() == "input");
        lexer_.take_if("wire");
        range = read_range();
      }
      if (lexer_.is("inout") || lexer_.is("reg")) {
        read_item();
      }
      const std::string name = lexer_.name();
      if (range) {
        ranges_[name] = *range;
      }
      if (is_input) {
        is_input_[name] = *is_input;
      }
      if (role == "port") {
        module_.ports.push_back({name, {}});
      } else if (lexer_.is("=")) {
        read_assignment(bits_of(name));
      }
    } while (lexer_.take_if(","));
  }

  std::optional<Range> read_range() {
    if (!lexer_.take_if("[")) {
      return std::nullopt;
    }
    const std::int64_t first = lexer_.number();
    const Range range{first, lexer_.take_if(":") ? lexer_.number() : first};
    lexer_.expect("]");
    return range;
  }

  Wires bits_of(const std::string& name, std::optional<Range> range = {}) {
    if (const auto declared = ranges_.find(name); !range && declared != ranges_.end()) {
      range = declared->second;
    }
    if (!range) {
      return {name};
    }
    spend(std::abs(range->last - range->first) + 1);
    Wires wires;
    const std::int64_t step = range->first <= range->last ? 1 : -1;
    for (std::int64_t bit = range->first; bit != range->last + step; bit += step) {
      wires.push_back(fmt::format("{}[{}]", name, bit));
    }
    return wires;
  }

  void spend(std::int64_t bits) {
    if (std::cmp_greater(bits, bits_left_)) {
      lexer_.place().refuse("the buses of this file have too many wires.");
    }
    bits_left_ -= static_cast<std::size_t>(bits);
  }

  /// A wire, a bus, a part of one, a constant, or several of those in braces.
  Wires read_wires() {
    Wires wires;
    std::size_t depth = 0;
    do {
      while (lexer_.take_if("{")) {
        ++depth;
      }
      const bool is_constant = lexer_.kind() == VerilogLexer::Kind::Number;
      const std::string name = is_constant ? "" : lexer_.name();
      std::ranges::move(is_constant ? read_constant() : bits_of(name, read_range()),
                        std::back_inserter(wires));
      while (depth > 0 && lexer_.take_if("}")) {
        --depth;
      }
    } while (depth > 0 && lexer_.take_if(","));
    if (depth > 0) {
      lexer_.expected("\"}\"");
    }
    return wires;
  }

  /// Each value has one wire in a module, from a gate that cannot fail.
  Wires read_constant() {
    const input::Place place = lexer_.place();
    std::string text = prolog::lower_case(lexer_.take());
    text = is_among(text, {"0", "1", "1'h0", "1'h1", "1'd0", "1'd1"})
               ? std::string("1'b") + text.back()
               : text;
    const std::size_t mark = text.find("'b");
    const std::string digits = mark == std::string::npos ? "" : text.substr(mark + 2);
    if (text.substr(0, mark) != std::to_string(digits.size()) ||
        digits.find_first_not_of("01") != std::string::npos) {
      place.refuse(fmt::format(
          "the constant {} is not supported. Write all its bits, as in 4'b0010.", in_quotes(text)));
    }
    Wires wires;
    for (const char digit : digits) {
      const std::string& wire = wires.emplace_back(std::string("1'b") + digit);
      if (constants_.insert(digit).second) {
        module_.cells.push_back(
            {{wire, digit == '1' ? GateType::Const1 : GateType::Const0, {}, {}, 0.0},
             {},
             wire,
             place});
      }
    }
    return wires;
  }

  std::string only_wire(const Wires& wires) {
    if (wires.size() != 1) {
      lexer_.place().refuse("a gate or an operator takes single wires, and not a bus.");
    }
    return wires[0];
  }

  /// A plain connection becomes a buffer that cannot fail.
  void read_assignment(const Wires& targets) {
    const input::Place place = lexer_.place();
    lexer_.expect("=");
    const bool starts_plain = !lexer_.is("~") && !lexer_.is("!") && !lexer_.is("(");
    const Wires sources = starts_plain ? read_wires() : Wires();
    if (!lexer_.is(";") && !lexer_.is(",")) {
      const std::string target = only_wire(targets);
      Cell cell{{target, {}, {}, {}, {}}, {}, target, place};
      read_expression(
          lexer_, starts_plain ? std::optional(only_wire(sources)) : std::nullopt,
          [&] { return only_wire(read_wires()); }, cell);
      module_.cells.push_back(std::move(cell));
      return;
    }
    if (sources.size() != targets.size()) {
      place.refuse(fmt::format("this assigns {} wires to {}.", sources.size(), targets.size()));
    }
    for (std::size_t bit = 0; bit < targets.size(); ++bit) {
      module_.cells.push_back(
          {{targets[bit], GateType::Buf, {}, {}, 0.0}, {sources[bit]}, targets[bit], place});
    }
  }

  static bool is_primitive(std::string_view type) {
    return is_among(type, {"and", "nand", "or", "nor", "xor", "xnor", "not", "buf"});
  }

  void skip_delay(const std::string& type) {
    if (!lexer_.take_if("#")) {
      return;
    }
    if (!is_primitive(type)) {
      lexer_.place().refuse("parameters are not supported.");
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
      port.wires = lexer_.is(")") || lexer_.is(",") ? Wires() : read_wires();
      if (is_named) {
        lexer_.expect(")");
      }
    } while (lexer_.take_if(","));
    lexer_.expect(")");
    return connections;
  }

  void read_instance(const std::string& type) {
    input::Place place = lexer_.place();
    const std::string id = lexer_.is("(") && is_primitive(type) ? "" : lexer_.name();
    place.text += id.empty() ? "" : " (" + id + ")";
    std::vector<Port> connections = read_connections();
    if (is_flip_flop(type)) {
      add_flip_flop(connections, place);
    } else if (!is_primitive(type)) {
      module_.instances.push_back({id, type, std::move(connections), place});
    } else {
      Wires wires;
      for (const Port& port : connections) {
        if (!port.name.empty()) {
          place.refuse("a gate takes its wires in order, with the output first, and not by name.");
        }
        wires.push_back(only_wire(port.wires));
      }
      module_.cells.push_back(
          {{id.empty() ? wires[0] : id, gate_type_named(type, place), {}, {}, {}},
           {wires.begin() + 1, wires.end()},
           wires[0],
           place});
    }
  }

  /// By name, in the order of its definition, or in that of the ISCAS-89 files.
  void add_flip_flop(const std::vector<Port>& connections, const input::Place& place) {
    const Wires usual = connections.size() == 2 ? Wires{"q", "d"} : Wires{"clock", "q", "d"};
    const Wires& order = dff_ports_.empty() ? usual : dff_ports_;
    absl::flat_hash_map<std::string, Wires> ports;
    for (std::size_t port = 0; port < connections.size(); ++port) {
      const auto& [name, wires, unused] = connections[port];
      if (!wires.empty()) {
        ports[name.empty() && port < order.size() ? order[port] : prolog::lower_case(name)] = wires;
      }
    }
    if (!ports.contains("q") || !ports.contains("d") || ports.contains("qn") ||
        ports.contains("")) {
      place.refuse(
          "a dff takes (clock, Q, D), or the ports .Q and .D by name, and has no other output.");
    }
    module_.cells.push_back({{}, {only_wire(ports["d"])}, only_wire(ports["q"]), place, true});
  }

  VerilogLexer& lexer_;
  Module& module_;
  const Wires& dff_ports_;
  std::size_t& bits_left_;
  absl::flat_hash_map<std::string, Range> ranges_;
  absl::flat_hash_map<std::string, bool> is_input_;
  absl::flat_hash_set<char> constants_;
};

/// The ports of the file's own `dff`, if it defines one. That may come after its uses.
Wires dff_ports_in(std::string_view text, const std::string& file) {
  Wires ports;
  for (VerilogLexer lexer(text, file); lexer.kind() != VerilogLexer::Kind::End;) {
    if (lexer.take() == "module" && is_flip_flop(lexer.name()) && lexer.take_if("(")) {
      for (std::string last; !lexer.is(";"); last = lexer.take()) {
        if (lexer.is(",") || lexer.is(")")) {
          ports.push_back(prolog::lower_case(last));
        }
      }
    }
  }
  return ports;
}

}  // namespace

Circuit read_verilog(std::string_view text, const std::string& file) {
  std::vector<Module> modules;
  const Wires dff_ports = dff_ports_in(text, file);
  std::size_t bits_left = most_gates + text.size();
  for (VerilogLexer lexer(text, file); lexer.kind() != VerilogLexer::Kind::End;) {
    const input::Place place = lexer.place();
    lexer.expect("module");
    if (const std::string name = lexer.name(); !is_flip_flop(name)) {
      ModuleReader(lexer, modules.emplace_back(Module{name, place}), dff_ports, bits_left).read();
    } else {
      while (lexer.take() != "endmodule") {
      }
    }
  }
  absl::flat_hash_set<std::string> used;
  for (const Module& module : modules) {
    for (const Instance& instance : module.instances) {
      used.insert(instance.module);
    }
  }
  std::vector<const Module*> tops;
  for (const Module& module : modules) {
    if (!used.contains(module.name)) {
      tops.push_back(&module);
    }
  }
  const std::string stem = std::filesystem::path(file).stem();
  const auto named = std::ranges::find(tops, stem, &Module::name);
  if (tops.size() != 1 && named == tops.end()) {
    input::Place{file}.refuse(
        tops.empty()
            ? "the file holds no module that is not inside another."
            : fmt::format(
                  "both {} and {} could be the top module. Name the file after the right one.",
                  in_quotes(tops[0]->name), in_quotes(tops[1]->name)));
  }
  const Module& top = named != tops.end() ? **named : *tops[0];
  return flatten(modules, top, top.name);
}

}  // namespace culprit::circuit
