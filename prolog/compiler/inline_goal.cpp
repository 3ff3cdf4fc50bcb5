#include "prolog/compiler/inline_goal.hpp"

#include <algorithm>
#include <optional>

namespace culprit::prolog {
namespace {

struct Comparison {
  Atom name;
  Op op;
  bool swaps;
};

const Comparison* comparison_for(Term goal) {
  static constexpr std::array<Comparison, 8> comparisons{{{"<"_atom, Op::Less, false},
                                                          {">"_atom, Op::Less, true},
                                                          {"=<"_atom, Op::LessOrEqual, false},
                                                          {">="_atom, Op::LessOrEqual, true},
                                                          {"=:="_atom, Op::Equal, false},
                                                          {"=\\="_atom, Op::Unequal, false},
                                                          {"=="_atom, Op::Identical, false},
                                                          {"\\=="_atom, Op::Different, false}}};
  for (const Comparison& comparison : comparisons) {
    if (goal.is(comparison.name, 2)) {
      return &comparison;
    }
  }
  return nullptr;
}

constexpr unsigned bit(Tag tag) { return 1U << static_cast<unsigned>(tag); }

/// The tags that pass a type test, or 0 if `goal` is none that tags can decide.
unsigned tags_for(Term goal) {
  constexpr unsigned variable = bit(Tag::Variable) | bit(Tag::Attributed);
  constexpr unsigned compound = bit(Tag::Structure) | bit(Tag::List);
  constexpr unsigned atomic = bit(Tag::Atom) | bit(Tag::Integer) | bit(Tag::Box);
  static constexpr std::array<std::pair<Atom, unsigned>, 6> tests{
      {{"var"_atom, variable},
       {"nonvar"_atom, compound | atomic},
       {"atom"_atom, bit(Tag::Atom)},
       {"atomic"_atom, atomic},
       {"compound"_atom, compound},
       {"callable"_atom, compound | bit(Tag::Atom)}}};
  for (const auto& [name, tags] : tests) {
    if (goal.is(name, 1)) {
      return tags;
    }
  }
  return 0;
}

bool is_failure(Term goal) { return goal == "fail"_atom || goal == "false"_atom; }

/// Is `pattern` a compound of distinct variables, none of them in `known`?
bool only_names_arguments(Term pattern, VariableSet known) {
  for (std::size_t place = 0; pattern.is_compound() && place < pattern.arity(); ++place) {
    const Term arg = pattern.arg(place);
    if (!is_numbered(arg) || known.contains(number_of_variable(arg))) {
      return false;
    }
    known.add(number_of_variable(arg));
  }
  return pattern.is_compound();
}

void compile_comparison(Term goal, const Comparison& comparison, Label* on_failure, Assembler& out,
                        TermCode& terms) {
  const bool evaluates = comparison.op != Op::Identical && comparison.op != Op::Different;
  Register left = evaluates ? terms.operand(goal.arg(0)) : terms.put(goal.arg(0));
  Register right = evaluates ? terms.operand(goal.arg(1)) : terms.put(goal.arg(1));
  if (comparison.swaps) {
    std::swap(left, right);
  }
  out.emit_test(comparison.op, left, on_failure).number = right;
}

void compile_builtin(Term goal, const Builtin& builtin, Label* on_failure, Assembler& out,
                     TermCode& terms) {
  const bool is_function = builtin.kind == Builtin::Kind::Function;
  const bool defines = is_function && terms.is_new(goal.arg(0));
  std::vector<Register> registers(goal.arity());
  for (std::size_t place = is_function ? 1 : 0; place < registers.size(); ++place) {
    registers[place] = terms.put(goal.arg(place));
  }
  if (is_function) {
    registers[0] = defines ? out.define(number_of_variable(goal.arg(0))) : out.temporary();
  }
  out.emit_test(is_function ? Op::BuiltinValue : Op::Builtin, registers.size(), on_failure)
      .builtin = &builtin;
  out.emit_operands(registers);
  out.state().may_have_woken = builtin.kind == Builtin::Kind::Inline;
  if (is_function && !defines) {
    terms.get(goal.arg(0), registers[0]);
  }
}

}  // namespace

const Builtin* InlineGoals::builtin_for(Term goal) const {
  const Predicate* predicate = database_.system().find(goal.functor());
  const Builtin* builtin = predicate != nullptr ? predicate->builtin() : nullptr;
  const bool is_inline = builtin != nullptr && builtin->kind != Builtin::Kind::Called &&
                         predicate->is_protected && goal.arity() <= max_inline_arity;
  return is_inline ? builtin : nullptr;
}

bool InlineGoals::is_inline(Term goal) const { return builtin_for(goal) != nullptr; }

bool InlineGoals::is_test(Term goal, const VariableSet& known) const {
  const auto defines = [&](Term variable, Term value) {
    return is_numbered(variable) && !known.contains(number_of_variable(variable)) &&
           !mentions(value, number_of_variable(variable));
  };
  if (goal.is("is"_atom, 2)) {
    return defines(goal.arg(0), goal.arg(1));
  }
  if (goal.is("="_atom, 2)) {
    return defines(goal.arg(0), goal.arg(1)) || defines(goal.arg(1), goal.arg(0));
  }
  if (goal.is("$match"_atom, 2)) {
    VariableSet with_subject = known;
    for_each_variable(goal.arg(0), [&](std::size_t variable) { with_subject.add(variable); });
    return only_names_arguments(goal.arg(1), with_subject);
  }
  const Builtin* builtin = builtin_for(goal);
  return builtin != nullptr &&
         (builtin->kind == Builtin::Kind::Test ||
          (builtin->kind == Builtin::Kind::Function && defines(goal.arg(0), "true"_atom)));
}

void InlineGoals::compile(const Goal& inline_goal, Label* on_failure, Assembler& out,
                          TermCode& terms) const {
  const Term goal = inline_goal.term;
  if (is_failure(goal)) {
    out.emit_test(on_failure != nullptr ? Op::Jump : Op::Fail, 0, on_failure);
  } else if (goal.is("="_atom, 2)) {
    terms.unify(goal.arg(0), goal.arg(1));
  } else if (goal.is("is"_atom, 2)) {
    terms.assign(goal.arg(0), goal.arg(1), inline_goal.live_after);
  } else if (const Comparison* comparison = comparison_for(goal)) {
    compile_comparison(goal, *comparison, on_failure, out, terms);
  } else if (const unsigned tags = tags_for(goal)) {
    const Register reg = terms.put(goal.arg(0));
    out.emit_test(Op::HasTag, reg, on_failure).number = tags;
  } else if (goal.is("$match"_atom, 2) && goal.arg(1).is_compound()) {
    const Register reg = terms.put(goal.arg(0));
    out.emit_test(Op::HasFunctor, reg, on_failure).term = Term::header(goal.arg(1).functor());
    terms.get_arguments(goal.arg(1), true);
    out.state().may_have_woken = on_failure == nullptr;
  } else {
    const Builtin& builtin = *builtin_for(goal);
    const bool is_function = builtin.as_function != nullptr && terms.is_new(goal.arg(0)) &&
                             std::ranges::none_of(goal.args().subspan(1), [&](Term arg) {
                               return mentions(arg, number_of_variable(goal.arg(0)));
                             });
    compile_builtin(goal, is_function ? *builtin.as_function : builtin, on_failure, out, terms);
  }
}

}  // namespace culprit::prolog
