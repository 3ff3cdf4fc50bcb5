/// Reads `.bench` netlists: lines of `INPUT(a)`, `OUTPUT(y)`, `y = NAND(a, b)` and `z = vdd`.
#include <fmt/core.h>

#include <filesystem>

#include "apps/data/words.hpp"
#include "apps/kinds/circuit/netlist/builder.hpp"
#include "apps/kinds/circuit/readers.hpp"

namespace culprit::circuit {
namespace {

struct Call {
  std::string_view name;
  std::vector<std::string_view> args;
};

bool is_name(std::string_view text) {
  return !text.empty() && text.find_first_of(" \t(),=") == std::string_view::npos;
}

/// `NAME` or `NAME(a, b)`. Nothing if the text is neither.
std::optional<Call> parse_call(std::string_view text) {
  const std::size_t open = text.find('(');
  Call call{trimmed(text.substr(0, open)), {}};
  if (!is_name(call.name) || (open != std::string_view::npos && !text.ends_with(')'))) {
    return std::nullopt;
  }
  const std::string_view inside =
      open == std::string_view::npos ? "" : trimmed(text.substr(open + 1, text.size() - open - 2));
  for (std::size_t start = 0; !inside.empty() && start <= inside.size();) {
    const std::size_t end = std::min(inside.find(',', start), inside.size());
    if (!is_name(call.args.emplace_back(trimmed(inside.substr(start, end - start))))) {
      return std::nullopt;
    }
    start = end + 1;
  }
  return call;
}

/// False if the line is none of the forms.
bool read_statement(std::string_view line, data::Place place, CircuitBuilder& builder) {
  const std::size_t equals = line.find('=');
  const std::optional<Call> call =
      parse_call(equals == std::string_view::npos ? line : line.substr(equals + 1));
  if (!call) {
    return false;
  }
  if (equals == std::string_view::npos) {
    const std::string keyword = lower_case(call->name);
    for (const std::string_view wire : call->args) {
      if (keyword == "input") {
        builder.add_input(wire, place);
      } else if (keyword == "output") {
        builder.add_output(wire, place);
      }
    }
    return (keyword == "input" || keyword == "output") && !call->args.empty();
  }
  const std::string_view output = trimmed(line.substr(0, equals));
  if (!is_name(output)) {
    return false;
  }
  place.text += fmt::format(" ({})", output);
  if (lower_case(call->name) == "dff") {
    if (call->args.size() != 1) {
      place.refuse("a flip-flop takes one input.");
    }
    builder.add_scan_cell(std::string(output), call->args[0], output, place);
    return true;
  }
  Gate gate{std::string(output),
            gate_type_named(call->name, place),
            {},
            builder.wire(output),
            std::nullopt};
  for (const std::string_view wire : call->args) {
    gate.inputs.push_back(builder.wire(wire));
  }
  builder.add_gate(std::move(gate), std::move(place));
  return true;
}

}  // namespace

Circuit read_bench(std::string_view text, const std::string& file) {
  CircuitBuilder builder;
  bool is_empty = true;
  data::for_each_line(text, [&](std::string_view line, std::size_t number) {
    line = trimmed(line.substr(0, line.find('#')));
    const data::Place place = data::Place::at_line(file, number);
    if (!line.empty() && !read_statement(line, place, builder)) {
      place.refuse(fmt::format("expected INPUT(a), OUTPUT(y) or y = AND(a, b), found {}.",
                               data::in_quotes(line)));
    }
    is_empty = is_empty && line.empty();
  });
  if (is_empty) {
    data::Place{file}.refuse("the file holds no circuit.");
  }
  return builder.finish(std::filesystem::path(file).stem());
}

}  // namespace culprit::circuit
