#include "apps/kinds/circuit/defects/defect.hpp"

namespace culprit::circuit::defects {

const Behaviour& Behaviour::stuck_at(bool value) {
  static const Behaviour low{{{Step::Kind::Plain, GateType::Const0}}};
  static const Behaviour high{{{Step::Kind::Plain, GateType::Const1}}};
  return value ? high : low;
}

const Behaviour& Behaviour::always_wrong() {
  static const Behaviour wrong{{{Step::Kind::Right}, {Step::Kind::Plain, GateType::Not, 1}}};
  return wrong;
}

absl::InlinedVector<Site, 1> Defect::other_wires() const {
  absl::InlinedVector<Site, 1> wires = behaviour->wires;
  if (behaviour->takes_any_wire) {
    wires.push_back(any_wire);
  }
  return wires;
}

std::string Defect::words(const Sites& sites) const {
  std::string text = behaviour->words;
  if (behaviour->any_wire_place != std::string::npos) {
    text.insert(behaviour->any_wire_place, sites.wire_name(any_wire));
  }
  return text;
}

}  // namespace culprit::circuit::defects
