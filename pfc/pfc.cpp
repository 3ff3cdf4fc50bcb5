#include "pfc/pfc.hpp"

#include "pfc/builtins.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/machine/query.hpp"

namespace culprit::pfc {

std::span<const EmbeddedFile> pfc_library_files();

Pfc::Pfc(Engine& engine) : engine_(engine), chainer_(std::make_unique<Chainer>(engine)) {
  engine.library().add(pfc_library_files());
  define_chaining_builtins(*chainer_, engine);
  define_inspection_builtins(*chainer_, engine);
}

Pfc::~Pfc() = default;

bool Pfc::switch_on(std::string_view name) {
  if (name == "pfc" && !std::exchange(is_on_, true)) {
    using Type = prolog::OperatorType;
    prolog::Operators& operators = engine_.syntax().operators;
    operators.define(1190, Type::Xfx, "::::");
    operators.define(1185, Type::Fx, "=>");
    operators.define(1180, Type::Xfx, "=> <= <=>");
    operators.define(950, Type::Xf, "!");
    operators.define(500, Type::Fx, "~");
  }
  return name == "pfc";
}

bool Pfc::take_clause(Term clause, prolog::Module& module) {
  const Words& words = chainer_->words;
  if (!is_on_ || !(words.is_rule(clause) || clause.is(words.forward, 1))) {
    if (prolog::may_call_program(clause, engine_)) {
      finish_file();
    }
    return false;
  }
  const Term term = clause.arity() == 1 ? clause.arg(0) : clause;
  const prolog::SourceLine line = engine_.loader().position();
  if (words.is_rule(term)) {
    compile(term, chainer_->origin(module, line), words, engine_);
  }
  additions_.push_back({{term, engine_.heap()}, &module, line});
  return true;
}

void Pfc::finish_file() {
  prolog::Loader& loader = engine_.loader();
  for (const Addition& addition : std::exchange(additions_, {})) {
    loader.guarded(addition.line, [&] {
      const prolog::Checkpoint checkpoint(engine_);
      const Term term = addition.term.restore(engine_.heap());
      const Origin& origin = chainer_->origin(*addition.module, addition.line);
      if (!loader.only_checks()) {
        const Term goal = engine_.compound("add_written", {term, origin_term(origin, engine_)});
        prolog::Query(engine_, goal, *engine_.library().load("pfc")).next();
      } else if (chainer_->words.is_rule(term)) {
        chainer_->declare(term, origin);
      } else if (term.is_callable() && !is_built_in(term.functor(), engine_)) {
        FactBase::declare(chainer_->facts.relation(term.functor()));
      }
    });
  }
}

}  // namespace culprit::pfc
