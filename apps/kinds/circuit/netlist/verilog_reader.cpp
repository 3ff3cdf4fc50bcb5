/// Reads a file of Verilog modules, and finds the one at the top.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "apps/kinds/circuit/netlist/verilog_module.hpp"
#include "apps/kinds/circuit/readers.hpp"

namespace culprit::circuit {
namespace {

using data::in_quotes;

/// The one that no other uses, or among several such, the one that the file is named after.
const Module& top_module(const std::vector<Module>& modules, const std::string& file) {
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
    data::Place{file}.refuse(
        tops.empty()
            ? "the file holds no module that is not inside another."
            : fmt::format(
                  "both {} and {} could be the top module. Name the file after the right one.",
                  in_quotes(tops[0]->name), in_quotes(tops[1]->name)));
  }
  return named != tops.end() ? **named : *tops[0];
}

}  // namespace

Circuit read_verilog(std::string_view text, const std::string& file) {
  std::vector<Module> modules;
  VerilogFile shared{flip_flops_defined_in(text, file), most_gates + text.size()};
  for (VerilogLexer lexer(text, file); lexer.kind() != VerilogLexer::Kind::End;) {
    const data::Place place = lexer.place();
    lexer.expect("module");
    if (const std::string name = lexer.name(); !is_flip_flop(name)) {
      read_module(lexer, shared, modules.emplace_back(Module{name, place}));
    } else {
      while (lexer.take() != "endmodule") {
      }
    }
  }
  const Module& top = top_module(modules, file);
  return flatten(modules, top, top.name);
}

}  // namespace culprit::circuit
