#include "apps/kinds/circuit/circuit.hpp"

#include <fmt/format.h>

#include <array>

#include "apps/kinds/circuit/gate_logic.hpp"
#include "base/spelling.hpp"

namespace culprit::circuit {
namespace {

constexpr std::array<std::string_view, 13> type_names{
    "and", "nand",   "or",     "nor",   "xor",   "xnor",      "buf",
    "not", "const0", "const1", "table", "adder", "multiplier"};
constexpr std::array<std::pair<std::string_view, GateType>, 5> other_names{
    {{"buff", GateType::Buf},
     {"buffer", GateType::Buf},
     {"inv", GateType::Not},
     {"gnd", GateType::Const0},
     {"vdd", GateType::Const1}}};

}  // namespace

std::string_view name_of(GateType type) { return type_names[static_cast<std::size_t>(type)]; }

GateType gate_type_named(std::string_view name, const data::Place& place) {
  const std::string lower = lower_case(trimmed(name));
  for (std::size_t type = 0; type < type_names.size(); ++type) {
    if (type_names[type] == lower) {
      return static_cast<GateType>(type);
    }
  }
  for (const auto& [other_name, type] : other_names) {
    if (other_name == lower) {
      return type;
    }
  }
  const std::vector<std::string> known(type_names.begin(), type_names.end());
  place.refuse(fmt::format("the gate type {} is unknown.{} The types are {}.",
                           data::in_quotes(name), did_you_mean(lower, known),
                           fmt::join(known, ", ")));
}

void simplify_table(Gate& gate) {
  constexpr std::size_t widest = 6;  // So that a word holds its truth table.
  if (gate.inputs.size() > widest) {
    return;
  }
  const auto truth_table = [&](const Gate& of) {
    return gate_value(of, LaneLogic(), counting_lanes);
  };
  using Type = GateType;
  const std::vector<std::vector<Type>> by_width{
      {Type::Const0, Type::Const1},
      {Type::Buf, Type::Not},
      {Type::And, Type::Nand, Type::Or, Type::Nor, Type::Xor, Type::Xnor}};
  for (const Type type : by_width[std::min<std::size_t>(gate.inputs.size(), 2)]) {
    if (Gate plain{gate.id, type, gate.inputs, gate.output, gate.prior};
        truth_table(plain) == truth_table(gate)) {
      gate = std::move(plain);
      return;
    }
  }
}

}  // namespace culprit::circuit
