#include "prolog/syntax/operators.hpp"

#include <algorithm>

namespace culprit::prolog {
namespace {

constexpr std::array<std::string_view, 7> type_names{"fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"};

}  // namespace

std::string_view name_of(OperatorType type) { return type_names[static_cast<std::size_t>(type)]; }

std::optional<OperatorType> operator_type_named(std::string_view name) {
  const auto* found = std::find(type_names.begin(), type_names.end(), name);
  if (found == type_names.end()) {
    return std::nullopt;
  }
  return static_cast<OperatorType>(found - type_names.begin());
}

Fixity fixity_of(OperatorType type) {
  if (type <= OperatorType::Fy) {
    return Fixity::Prefix;
  }
  return type <= OperatorType::Yfx ? Fixity::Infix : Fixity::Postfix;
}

Operators::Operators(AtomTable& atoms) : atoms_(&atoms) {
  using Type = OperatorType;
  define(1200, Type::Xfx, ":- --> =>");
  define(1200, Type::Fx, ":- ?-");
  define(1150, Type::Fx, "dynamic discontiguous initialization meta_predicate multifile public");
  define(1150, Type::Fx, "module_transparent table thread_local volatile");
  define(1105, Type::Xfy, "|");
  define(1100, Type::Xfy, ";");
  define(1050, Type::Xfy, "-> *->");
  define(1000, Type::Xfy, ",");
  define(900, Type::Fy, "\\+");
  define(800, Type::Xfx, ":=");
  define(700, Type::Xfx, R"(= \= == \== @< @> @=< @>= =.. is < > =< >= =:= =\= =@= \=@= as)");
  define(600, Type::Xfy, ":");
  define(500, Type::Yfx, R"(+ - /\ \/)");
  define(400, Type::Yfx, "* / // mod rem div rdiv << >> xor");
  define(200, Type::Xfx, "**");
  define(200, Type::Xfy, "^");
  define(200, Type::Fy, "- + \\");
  define(1, Type::Fx, "$");
}

void Operators::define(Atom name, Operator definition) {
  const auto place = static_cast<std::size_t>(name);
  by_atom_.resize(std::max(by_atom_.size(), place + 1));
  by_atom_[place][static_cast<std::size_t>(fixity_of(definition.type))] = definition;
  ++change_count_;
}

void Operators::define(int priority, OperatorType type, std::string_view names) {
  while (!names.empty()) {
    const std::string_view name = names.substr(0, names.find(' '));
    define(atoms_->intern(name), {priority, type});
    names.remove_prefix(std::min(name.size() + 1, names.size()));
  }
}

int Operators::priority_of(Atom name) const {
  return std::max({find(name, Fixity::Prefix).priority, find(name, Fixity::Infix).priority,
                   find(name, Fixity::Postfix).priority});
}

std::vector<std::pair<Atom, Operator>> Operators::all() const {
  std::vector<std::pair<Atom, Operator>> all;
  for (std::uint32_t place = 0; place < by_atom_.size(); ++place) {
    for (const Operator definition : by_atom_[place]) {
      if (definition) {
        all.emplace_back(Atom{place}, definition);
      }
    }
  }
  return all;
}

}  // namespace culprit::prolog
