#include "prolog/loader/library.hpp"

#include <algorithm>

#include "prolog/builtins/arguments.hpp"
#include "prolog/database/database.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/syntax/reader.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::prolog {
namespace {

/// While it lives, text reads as if the program had changed no operator and no flag.
class StandardSyntax {
 public:
  StandardSyntax(Syntax& syntax, const Operators& standard)
      : syntax_(syntax),
        operators_(std::exchange(syntax.operators, standard)),
        double_quotes_(std::exchange(syntax.double_quotes, TextForm::String)) {}
  StandardSyntax(const StandardSyntax&) = delete;
  StandardSyntax& operator=(const StandardSyntax&) = delete;
  ~StandardSyntax() {
    syntax_.operators = std::move(operators_);
    syntax_.double_quotes = double_quotes_;
  }

 private:
  Syntax& syntax_;
  Operators operators_;
  TextForm double_quotes_;
};

}  // namespace

Library::Library(Engine& engine)
    : engine_(engine), standard_operators_(engine.syntax().operators) {}

void Library::add(std::span<const EmbeddedFile> files) {
  for (const EmbeddedFile& file : files) {
    files_.push_back({file});
  }
}

bool Library::has(std::string_view name) const {
  return std::any_of(files_.begin(), files_.end(),
                     [&](const File& file) { return file.embedded.name == name; });
}

Module* Library::load(std::string_view name) {
  const auto file = std::find_if(files_.begin(), files_.end(),
                                 [&](const File& other) { return other.embedded.name == name; });
  if (file == files_.end()) {
    return nullptr;
  }
  if (file->module == nullptr) {
    file->module = &engine_.database().module(engine_.atom(name));
    if (file->module->is_declared) {  // The program has taken the name.
      file->module = &engine_.database().module(engine_.atom("$" + std::string(name)));
    }
    file->module->is_library = true;
    const StandardSyntax standard(engine_.syntax(), standard_operators_);
    engine_.loader().load_library(file->embedded.text, *file->module);
  }
  return file->module;
}

Term Library::declared_exports(const EmbeddedFile& file) {
  const StandardSyntax standard(engine_.syntax(), standard_operators_);
  return Reader(file.text, engine_.syntax(), engine_.heap()).next().value().arg(0).arg(1);
}

void Library::import_operators(std::string_view name) {
  for (const File& file : files_) {
    for (const Term exported :
         list_items(file.embedded.name == name ? declared_exports(file.embedded) : nil_atom)) {
      if (exported.arity() == 3) {
        run_once(engine_, exported);
      }
    }
  }
}

const std::map<Functor, std::string_view>& Library::exports() {
  for (; indexed_files_ < files_.size(); ++indexed_files_) {
    const Checkpoint checkpoint(engine_);
    const EmbeddedFile& file = files_[indexed_files_].embedded;
    for (const Term exported : list_items(declared_exports(file))) {
      if (exported.arity() == 2) {
        exports_.emplace(indicated_functor(exported), file.name);
      }
    }
  }
  return exports_;
}

Predicate* Library::autoload(Functor functor) {
  const auto found = exports().find(functor);
  Predicate* predicate = found != exports_.end() ? load(found->second)->find(functor) : nullptr;
  return predicate != nullptr && predicate->is_defined() ? predicate : nullptr;
}

}  // namespace culprit::prolog
