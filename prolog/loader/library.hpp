/// The modules, written in Prolog, that are embedded in the program.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/embedded.hpp"
#include "prolog/syntax/operators.hpp"
#include "prolog/term/term.hpp"

namespace culprit::prolog {

class Engine;
class Module;
class Predicate;
struct Passage;

/// A file defines the module of its own name. Its directives are run when it is first needed, and
/// the clauses for a name are read when that name is first needed.
class Library {
 public:
  explicit Library(Engine& engine);
  ~Library();

  void add(std::span<const EmbeddedFile> files);
  [[nodiscard]] std::vector<EmbeddedFile> files() const;
  [[nodiscard]] bool has(std::string_view name) const;
  /// Null if there is no such file.
  Module* load(std::string_view name);
  /// Reads the clauses that its file has for an undefined predicate, if they are still unread.
  void complete(const Predicate& predicate);
  /// Defines the operators among the exports of a file.
  void import_operators(std::string_view name);
  /// The predicate that some file exports, or null.
  Predicate* autoload(Functor functor);
  /// All that `autoload` can give, with the file of each.
  const std::map<Functor, std::string_view>& exports();

 private:
  struct File {
    EmbeddedFile embedded;
    Module* module = nullptr;
  };
  struct Tables;

  void index_exports();
  [[nodiscard]] bool may_wait(const Passage& passage, Module& module) const;

  Engine& engine_;
  Operators standard_operators_;
  std::vector<File> files_;
  std::size_t indexed_files_ = 0;
  std::unique_ptr<Tables> tables_;
  std::map<Functor, std::string_view> exports_;
};

}  // namespace culprit::prolog
