#include "apps/circuit/circuit.hpp"

#include <fmt/format.h>

#include <array>

#include "prolog/text/spelling.hpp"

namespace culprit::circuit {
namespace {

constexpr std::array<std::string_view, 12> type_names{"and",    "nand",   "or",    "nor",
                                                      "xor",    "xnor",   "buf",   "not",
                                                      "const0", "const1", "adder", "multiplier"};
constexpr std::array<std::pair<std::string_view, GateType>, 5> other_names{
    {{"buff", GateType::Buf},
     {"buffer", GateType::Buf},
     {"inv", GateType::Not},
     {"gnd", GateType::Const0},
     {"vdd", GateType::Const1}}};

}  // namespace

std::string_view name_of(GateType type) { return type_names[static_cast<std::size_t>(type)]; }

GateType gate_type_named(std::string_view name, const input::Place& place) {
  const std::string lower = prolog::lower_case(prolog::trimmed(name));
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
  if (lower == "dff") {
    place.refuse(fmt::format("the type {} is not supported: only logic gates without state are.",
                             input::in_quotes(name)));
  }
  const std::vector<std::string> known(type_names.begin(), type_names.end());
  place.refuse(fmt::format("the gate type {} is unknown.{} The types are {}.",
                           input::in_quotes(name), prolog::did_you_mean(lower, known),
                           fmt::join(known, ", ")));
}

}  // namespace culprit::circuit
