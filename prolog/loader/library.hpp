/// The modules, written in Prolog, that are embedded in the program.
#pragma once

#include <map>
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

/// A file is read when it is first needed. It defines the module of its own name.
class Library {
 public:
  explicit Library(Engine& engine);

  void add(std::span<const EmbeddedFile> files);
  [[nodiscard]] bool has(std::string_view name) const;
  /// Null if there is no such file.
  Module* load(std::string_view name);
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

  /// The list in its module declaration.
  Term declared_exports(const EmbeddedFile& file);

  Engine& engine_;
  Operators standard_operators_;
  std::vector<File> files_;
  std::size_t indexed_files_ = 0;
  std::map<Functor, std::string_view> exports_;
};

}  // namespace culprit::prolog
