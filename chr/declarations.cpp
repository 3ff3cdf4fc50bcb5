/// How a file's terms become constraints and rules.
#include <fmt/core.h>

#include <algorithm>

#include "base/spelling.hpp"
#include "base/text_file.hpp"
#include "chr/chr.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/writer.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::chr {
namespace {

/// `option/2` is a likely name for a program's own facts, so only these are CHR's.
bool is_old_option(Term option, Engine& engine) {
  const auto is_among = [&](Term word, std::initializer_list<std::string_view> words) {
    return word.is_atom() && std::ranges::count(words, engine.name(word.atom())) > 0;
  };
  return option.arg(1).is_compound()
             ? is_among(option.arg(0), {"mode", "type_declaration"})
             : is_among(option.arg(0),
                        {"check_guard_bindings", "already_in_store", "already_in_heads",
                         "debug_compile", "debug", "optimize"}) &&
                   is_among(option.arg(1), {"on", "off", "full", "experimental", "error"});
}

}  // namespace

bool Chr::switch_on(std::string_view name) {
  if (name == "chr" && !std::exchange(is_on_, true)) {
    using Type = prolog::OperatorType;
    prolog::Operators& operators = engine_.syntax().operators;
    operators.define(1200, Type::Xfx, "@");
    operators.define(1190, Type::Xfx, "pragma");
    operators.define(1180, Type::Xfx, "==> <=>");
    operators.define(1150, Type::Fx, "chr_constraint chr_type constraints handler ?");
    operators.define(1130, Type::Xfx, "--->");
    operators.define(1100, Type::Xfx, "\\");
    operators.define(500, Type::Yfx, "#");
  }
  return name == "chr";
}

std::string_view Chr::hint_at(std::string_view text) const {
  const bool is_rule = text.starts_with("==>") || text.starts_with("<=>");
  return is_rule && !is_on_
             ? "For CHR, name the file .chr, or start it with \":- use_module(library(chr)).\""
             : "";
}

Symbol& Chr::declare(prolog::Module& module, Functor functor) {
  if (Symbol* known = program_.find(module, functor)) {
    return *known;
  }
  engine_.database().definable(module, functor);
  const std::string name = fmt::format("$chr {}/{} {}", engine_.name(functor.name), functor.arity,
                                       program_.symbols.size());
  has_changed_ = true;
  return program_.symbols.emplace_back(Symbol{program_.symbols.size(), &module, functor,
                                              functor.name, false, engine_.atom(name),
                                              engine_.atom(name + " wake")});
}

void Chr::declare_assumption(prolog::Module& module, Functor functor, Atom entry) {
  Symbol& symbol = declare(module, functor);
  symbol.is_assumption = true;
  symbol.entry = entry;
  has_changed_ = true;
}

bool Chr::is_own_rule(Term clause, prolog::Module& module) {
  if (!is_rule(clause, engine_)) {
    return false;
  }
  if (clause.name() != engine_.atom("<=>") || !shares_arrow()) {
    return true;
  }
  for (const Term side : prolog::operands_of(clause.arg(0), engine_.atom("\\"))) {
    for (const Term marked : prolog::operands_of(side, ","_atom)) {
      const Term head = marked.is(engine_.atom("#"), 2) ? marked.arg(0) : marked;
      if (!head.is_callable() || program_.find(module, head.functor()) == nullptr) {
        return clause.arg(0).is(engine_.atom("\\"), 2);
      }
    }
  }
  return true;
}

bool Chr::looks_into(Functor functor) const {
  return functor.arity == 2 && engine_.name(functor.name) == "option";
}

bool Chr::take_clause(Term clause, prolog::Module& module) {
  if (!is_on_) {
    return false;
  }
  if (is_own_rule(clause, module)) {
    const Term name = parse_rule(clause, engine_).name;
    prolog::SourceLine line = engine_.loader().position();
    line.label = engine_.atom(
        name.is_none() ? "the rule" : "rule " + prolog::quoted_text(name, engine_.syntax()));
    add_rule({{clause, engine_.heap()}, &module, line});
    return true;
  }
  if (take_declaration(clause, module)) {
    return true;
  }
  if (prolog::may_call_program(clause, engine_)) {
    recompile();
  }
  const Term head = clause.is(":-"_atom, 2) ? clause.arg(0) : clause;
  if (const Symbol* symbol = head.is_callable() ? program_.find(module, head.functor()) : nullptr) {
    throw InputError(fmt::format("{} is declared as a constraint, so it cannot have clauses.",
                                 prolog::indicator_text(symbol->functor, engine_.syntax())));
  }
  return false;
}

/// Modes, types and most options are accepted and not used: the indexes come from the rules.
bool Chr::take_declaration(Term clause, prolog::Module& module) {
  const bool is_directive = clause.is(":-"_atom, 1);
  const Term declaration = is_directive ? clause.arg(0) : clause;
  if (!declaration.is_compound()) {
    return false;
  }
  const std::pair<std::string_view, std::uint32_t> own(engine_.name(declaration.name()),
                                                       declaration.arity());
  const auto is = [own](std::string_view name, std::uint32_t arity) {
    return own.second == arity && own.first == name;
  };
  if (is("chr_constraint", 1) || is("constraints", 1)) {
    for (const Term item : prolog::declared_items(declaration.arg(0))) {
      const bool has_modes =
          item.is_callable() && !(item.is("/"_atom, 2) && item.arg(1).is_small());
      declare(module, has_modes ? item.functor() : prolog::indicated_functor(item));
    }
    return true;
  }
  if (is("chr_option", 2) && declaration.arg(0) == engine_.atom("optimize")) {
    program_.reorders_joins = declaration.arg(1) == engine_.atom("full");
  }
  if (is("handler", 1) && !is_directive) {
    // It may as well be a fact of the program. So it stays one, which may stand anywhere.
    prolog::Predicate& facts = module.predicate(declaration.functor());
    facts.is_discontiguous = facts.is_multifile = true;
    return program_.find(module, declaration.functor()) != nullptr;
  }
  return is("handler", 1) || is("chr_type", 1) || is("chr_option", 2) ||
         (is("option", 2) && (is_directive || is_old_option(declaration, engine_)));
}

void Chr::finish_file() {
  const prolog::Checkpoint checkpoint(engine_);
  std::vector<std::string> declared;
  for (const Symbol& symbol : program_.symbols) {
    declared.push_back(prolog::indicator_text(symbol.functor, engine_.syntax()));
  }
  for (; checked_rules_ < program_.rules.size(); ++checked_rules_) {
    const SourceRule& source = program_.rules[checked_rules_];
    for (const Head& head : parse_rule(source.clause.restore(engine_.heap()), engine_).heads) {
      if (program_.find(*source.module, head.pattern.functor()) == nullptr) {
        const std::string name = prolog::indicator_text(head.pattern.functor(), engine_.syntax());
        engine_.loader().error(source.line,
                               fmt::format("the head {} is not a declared constraint.{}", name,
                                           did_you_mean(name, declared)));
      }
    }
  }
  recompile();
}

void Chr::forget_file(Atom file) {
  has_changed_ |= std::erase_if(program_.rules,
                                [&](const SourceRule& rule) { return rule.line.file == file; }) > 0;
  checked_rules_ = std::min(checked_rules_, program_.rules.size());
}

bool Chr::is_definition(Term term) {
  term = term.is(":-"_atom, 1) ? term.arg(0) : term;
  return is_on_ && (is_own_rule(term, engine_.database().user()) ||
                    term.is(engine_.atom("chr_constraint"), 1));
}

}  // namespace culprit::chr
