#include "prolog/loader/library.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "prolog/builtins/arguments.hpp"
#include "prolog/database/database.hpp"
#include "prolog/loader/loader.hpp"
#include "prolog/loader/outline.hpp"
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

struct Library::Tables {
  /// The file that exports each name and arity.
  absl::flat_hash_map<std::pair<std::string_view, std::uint32_t>, std::string_view> homes;
  absl::flat_hash_map<std::pair<const Module*, std::string_view>, absl::InlinedVector<Passage, 1>>
      unread;
};

Library::Library(Engine& engine)
    : engine_(engine),
      standard_operators_(engine.syntax().operators),
      tables_(std::make_unique<Tables>()) {}

Library::~Library() = default;

void Library::add(std::span<const EmbeddedFile> files) {
  for (const EmbeddedFile& file : files) {
    files_.push_back({file});
  }
}

std::vector<EmbeddedFile> Library::files() const {
  std::vector<EmbeddedFile> all(files_.size());
  std::ranges::transform(files_, all.begin(), &File::embedded);
  return all;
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
    Module& module = *file->module;
    for (const Passage& passage : passages_of(file->embedded.text)) {
      if (may_wait(passage, module)) {
        tables_->unread[{&module, passage.name}].push_back(passage);
      } else {
        engine_.loader().load_library(passage.text, passage.line, module);
      }
    }
  }
  return file->module;
}

/// Only a call of an undefined name has clauses read, and then with the standard operators. The
/// compiler also needs to know what the system defines.
bool Library::may_wait(const Passage& passage, Module& module) const {
  if (passage.name.empty() || &module == &engine_.database().system() ||
      engine_.syntax().operators.change_count() != standard_operators_.change_count()) {
    return false;
  }
  const Atom name = engine_.atom(passage.name);
  return std::ranges::none_of(module.predicates(), [&](const Predicate& predicate) {
    return predicate.functor().name == name &&
           (predicate.is_defined() || predicate.target() != nullptr);
  });
}

void Library::complete(const Predicate& predicate) {
  Module& module = predicate.module();
  if (!module.is_library || predicate.is_defined()) {
    return;
  }
  if (const auto entry =
          tables_->unread.extract({&module, engine_.name(predicate.functor().name)})) {
    const StandardSyntax standard(engine_.syntax(), standard_operators_);
    for (const Passage& passage : entry.mapped()) {
      engine_.loader().load_library(passage.text, passage.line, module);
    }
  }
}

void Library::import_operators(std::string_view name) {
  for (const File& file : files_) {
    const std::string_view text = file.embedded.text;
    if (file.embedded.name != name ||
        text.substr(0, text.find("]).", text.find(":- module("))).find("op(") ==
            std::string_view::npos) {
      continue;
    }
    const auto declaration = [&] {
      const StandardSyntax standard(engine_.syntax(), standard_operators_);
      return Reader(text, engine_.syntax(), engine_.heap()).next().value().arg(0);
    };
    for (const Term exported : list_items(declaration().arg(1))) {
      if (exported.arity() == 3) {
        run_once(engine_, exported);
      }
    }
  }
}

void Library::index_exports() {
  tables_->homes.reserve(8 * files_.size());
  for (; indexed_files_ < files_.size(); ++indexed_files_) {
    const EmbeddedFile& file = files_[indexed_files_].embedded;
    for (const Export& exported : exports_of(file.text)) {
      tables_->homes.try_emplace({exported.name, exported.arity}, file.name);
    }
  }
}

const std::map<Functor, std::string_view>& Library::exports() {
  index_exports();
  if (exports_.size() < tables_->homes.size()) {
    // Not in the order of the hash table, which would number the atoms differently in each run.
    for (const File& file : files_) {
      for (const Export& exported : exports_of(file.embedded.text)) {
        exports_.emplace(Functor{engine_.atom(exported.name), exported.arity}, file.embedded.name);
      }
    }
  }
  return exports_;
}

Predicate* Library::autoload(Functor functor) {
  index_exports();
  const auto home = tables_->homes.find({engine_.name(functor.name), functor.arity});
  if (home == tables_->homes.end()) {
    return nullptr;
  }
  Predicate& predicate = load(home->second)->predicate(functor);
  complete(predicate);
  return predicate.is_defined() ? &predicate : nullptr;
}

}  // namespace culprit::prolog
