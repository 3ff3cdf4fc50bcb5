/// Loading files and modules, and the directives that steer it.
#include "base/text_file.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/builtins/builtins.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/loader/library.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/text_term.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::prolog {
namespace {

template <typename Action>
bool with_input_errors(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    throw Fault("input_error", {error.what()});
  }
  return true;
}

/// From an atom, a string, or `folder/name`.
std::string path_of(Term name, Engine& engine) {
  std::string path;
  for (const Term part : operands_of(name, "/"_atom)) {
    path += (path.empty() ? "" : "/") + atomic_text(part, engine.syntax().atoms);
  }
  return path;
}

void load_library(Engine& engine, Term name, Module& into) {
  const std::string path = path_of(name.arg(0), engine);
  if (engine.loader().switch_on(path)) {
    return;
  }
  if (into.is_library && engine.library().has(path)) {
    engine.loader().import(*engine.library().load(path), into);
  }
  engine.library().import_operators(path);
  // The exports need no import: they are found on first use, unless the program has its own.
  const bool is_known =
      engine.library().has(path) ||
      Query(engine, engine.compound("$library_is_built_in", {engine.atom(path)}), into).next();
  if (!is_known) {
    existence_error("source_sink", name);
  }
}

template <Loader::Reload Mode>
bool load_files(Engine& engine, Args args) {
  const Qualified files = engine.database().unqualified(args[0], engine.database().user());
  for (const Term name : declared_items(files.term)) {
    if (name.is(engine.atom("library"), 1)) {
      load_library(engine, name, files.module);
    } else {
      const std::string path = engine.loader().locate(path_of(name, engine));
      with_input_errors([&] { engine.loader().load_file(path, files.module, Mode); });
    }
  }
  return true;
}

Loader& busy_loader(Engine& engine, const char* directive) {
  if (!engine.loader().is_loading()) {
    permission_error("call", "directive", directive);
  }
  return engine.loader();
}

bool include(Engine& engine, Args args) {
  Loader& loader = busy_loader(engine, "include");
  return with_input_errors([&] { loader.include(loader.locate(path_of(args[0], engine))); });
}

bool initialization(Engine& engine, Args args) {
  if (!engine.loader().is_loading()) {
    return run_once(engine, args[0]);
  }
  engine.loader().run_after_load(args[0]);
  return true;
}

}  // namespace

void define_loading(Engine& engine) {
  for (Predicate* takes_module :
       {&engine.define("consult", 1, load_files<Loader::Reload::Always>),
        &engine.define("ensure_loaded", 1, load_files<Loader::Reload::Never>),
        &engine.define("use_module", 1, load_files<Loader::Reload::Never>),
        &engine.define("initialization", 1, initialization)}) {
    takes_module->meta_arguments = 1;
  }
  engine.define("include", 1, include);
  engine.define("style_check", 1, [](Engine& e, Args args) {
    const bool is_on = args[0].is("+"_atom, 1);
    if (!is_on && !args[0].is("-"_atom, 1)) {
      expected("style_name", args[0]);
    }
    e.loader().set_style_check(e.name(atom_argument(args[0].arg(0))), is_on);
    return true;
  });
  engine.define("make", 0, [](Engine& e, Args) {
    return with_input_errors([&] { e.loader().reload_changed(); });
  });
  // `'$warn'(File, Line, Text)`
  engine.define("$warn", 3, [](Engine& e, Args args) {
    e.loader().warn({atom_argument(args[0]), static_cast<std::uint32_t>(count_argument(args[1]))},
                    any_text(args[2], e.syntax().atoms));
    return true;
  });
  engine.define("module", 2, [](Engine& e, Args args) {
    busy_loader(e, "module").declare_module(atom_argument(args[0]), args[1]);
    return true;
  });
  engine.define("$describe", 2, [](Engine& e, Args args) {
    return e.unify(args[1], e.heap().string(describe_exception(args[0], e)));
  });
}

}  // namespace culprit::prolog
