#include "apps/kinds/circuit/netlist/verilog_wires.hpp"

#include <fmt/core.h>
#include <gmpxx.h>

#include <algorithm>

#include "apps/data/values.hpp"

namespace culprit::circuit {
namespace {

struct SizedNumber {
  std::int64_t width;
  mpz_class value;
};

/// From `4'b0010`, `8'hF_F`, or a plain 0 or 1. Nothing if it has no width, or a digit x or z.
std::optional<SizedNumber> sized_number(std::string text) {
  std::erase(text, '_');
  if (text == "0" || text == "1") {
    text.insert(0, "1'b");
  }
  const std::size_t mark = text.find('\'');
  if (mark == std::string::npos) {
    return std::nullopt;
  }
  const std::size_t letter = mark + (text[mark + 1] == 's' ? 2 : 1);
  const std::size_t base = std::string_view("bodh").find(text[letter]);
  const std::optional<std::int64_t> width = data::whole_number(text.substr(0, mark));
  mpz_class value;
  if (base == std::string_view::npos || width.value_or(0) == 0 ||
      value.set_str(text.substr(letter + 1), std::array{2, 8, 10, 16}[base]) != 0) {
    return std::nullopt;
  }
  return SizedNumber{*width, value};
}

}  // namespace

std::optional<VerilogWires::Range> VerilogWires::read_range() {
  if (!lexer_.take_if("[")) {
    return std::nullopt;
  }
  const std::int64_t first = lexer_.number();
  const Range range{first, lexer_.take_if(":") ? lexer_.number() : first};
  lexer_.expect("]");
  return range;
}

Wires VerilogWires::bits_of(const std::string& name, std::optional<Range> range) {
  if (const auto declared = buses_.find(name); !range && declared != buses_.end()) {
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

void VerilogWires::spend(std::int64_t bits) {
  if (std::cmp_greater(bits, bits_left_)) {
    lexer_.place().refuse("the buses of this file have too many wires.");
  }
  bits_left_ -= static_cast<std::size_t>(bits);
}

Wires VerilogWires::read() {
  Wires wires;
  std::size_t depth = 0;
  do {
    while (lexer_.take_if("{")) {
      ++depth;
    }
    std::ranges::move(lexer_.kind() == VerilogLexer::Kind::Number ? read_constant() : read_named(),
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

Wires VerilogWires::read_named() {
  const std::string name = lexer_.name();
  const std::string stem = name.substr(0, name.find('['));
  const auto bus = stem != name && name.ends_with(']') ? buses_.find(stem) : buses_.end();
  const auto bit =
      bus != buses_.end()
          ? data::whole_number(name.substr(stem.size() + 1, name.size() - stem.size() - 2))
          : std::nullopt;
  if (bit && std::min(bus->second.first, bus->second.last) <= *bit &&
      *bit <= std::max(bus->second.first, bus->second.last)) {
    lexer_.place().refuse(fmt::format("the wire {} is named like a bit of the bus {}. Rename one.",
                                      data::in_quotes(name), data::in_quotes(stem)));
  }
  return bits_of(name, read_range());
}

Wires VerilogWires::read_constant() {
  const std::optional<SizedNumber> number = sized_number(lower_case(lexer_.peek()));
  if (!number || std::cmp_greater(mpz_sizeinbase(number->value.get_mpz_t(), 2), number->width)) {
    lexer_.place().refuse(fmt::format(
        "the constant {} is not supported. Give its width and a value that fits, as in 4'b0010.",
        data::in_quotes(lexer_.peek())));
  }
  spend(number->width);
  Wires wires;
  for (auto bit = static_cast<mp_bitcnt_t>(number->width); bit-- > 0;) {
    wires.push_back(constant(mpz_tstbit(number->value.get_mpz_t(), bit) != 0));
  }
  lexer_.take();
  return wires;
}

std::string VerilogWires::constant(bool value) {
  std::string wire = value ? "1'b1" : "1'b0";
  if (constants_.insert(value).second) {
    const Gate gate{wire, value ? GateType::Const1 : GateType::Const0, {}, {}, 0.0};
    module_.cells.push_back({gate, {}, wire, lexer_.place()});
  }
  return wire;
}

std::string VerilogWires::only(const Wires& wires) const {
  if (wires.size() != 1) {
    lexer_.place().refuse(
        "a gate or an operator takes single wires: buses and arithmetic are not supported there.");
  }
  return wires[0];
}

}  // namespace culprit::circuit
