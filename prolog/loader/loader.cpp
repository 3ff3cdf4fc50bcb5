/// Files, modules and messages. What becomes of each term is in `terms.cpp`.
#include "prolog/loader/loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/text_file.hpp"
#include "prolog/builtins/arguments.hpp"
#include "prolog/io/streams.hpp"
#include "prolog/loader/messages.hpp"
#include "prolog/machine/query.hpp"
#include "prolog/term/inspect.hpp"

namespace culprit::prolog {
namespace {

/// Takes the last element off a stack when it ends.
template <typename Stack>
struct PopAtEnd {
  Stack& stack;
  ~PopAtEnd() { stack.pop_back(); }
};

std::int64_t written_at(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::last_write_time(path, ignored).time_since_epoch().count();
}

}  // namespace

Module* Loader::load_file(const std::string& path, Module& into, Reload reload) {
  const std::filesystem::path file = std::filesystem::path(path).lexically_normal();
  std::error_code ignored;
  const std::string real_path = std::filesystem::canonical(file, ignored);
  const Atom name =
      first_spellings_
          .try_emplace(real_path.empty() ? file.string() : real_path, engine_.atom(file.string()))
          .first->second;
  const bool is_open = std::find(open_files_.begin(), open_files_.end(), name) != open_files_.end();
  if (const auto known = loaded_.find(name);
      known != loaded_.end() && (reload == Reload::Never || is_open)) {
    if (known->second != nullptr) {
      import(*known->second, into);
    }
    return known->second;
  }
  const std::string text = text_of(name, name, into);
  if (!loaded_.emplace(name, nullptr).second) {
    for (const auto& [part, reading] : readings_) {
      if (reading.top_file == name) {
        unload(part);
      }
    }
  }
  if (file.has_extension()) {
    switch_on(lower_case(file.extension().string().substr(1)));
  }
  return load(text, {name, 1}, into);
}

std::vector<std::string> Loader::reload_changed() {
  std::map<Atom, Module*> changed;
  for (auto& [file, reading] : readings_) {
    const std::int64_t written = written_at(engine_.name(file));
    if (std::exchange(reading.written_at, written) != written) {
      changed.emplace(reading.top_file, reading.into);
    }
  }
  std::vector<std::string> names;
  for (const auto& [file, into] : changed) {
    load_file(names.emplace_back(engine_.name(file)), *into);
  }
  return names;
}

std::string Loader::text_of(Atom file, Atom top_file, Module& into) {
  const std::string& path = engine_.name(file);
  readings_.insert_or_assign(file, Reading{top_file, &into, written_at(path)});
  return read_text_file(path,
                        [&](const std::string& message) { engine_.streams().report(message); });
}

void Loader::load_text(std::string_view text, const std::string& name) {
  load(text, {engine_.atom(name), 1}, engine_.database().user());
}

void Loader::load_library(std::string_view text, std::uint32_t line, Module& module) {
  load(text, {engine_.atom("library(" + engine_.name(module.name()) + ")"), line}, module);
}

Module* Loader::load(std::string_view text, SourceLine start, Module& into) {
  const std::size_t errors_before = error_count_;
  Source& source = sources_.emplace_back(Source{start.file, &into, &into});
  const PopAtEnd<std::deque<Source>> pop{sources_};
  read_terms(text, start);
  if (!source.conditions.empty()) {
    error(source.position, "an \":- if\" has no \":- endif\"");
  }
  const auto& extensions = engine_.extensions();
  for (auto each = extensions.rbegin(); !into.is_library && each != extensions.rend(); ++each) {
    guarded(source.position, [&] { (*each)->finish_file(); });
  }
  for (const auto& [goal, line] : std::exchange(source.goals_after_load, {})) {
    if (error_count_ == errors_before) {
      const Checkpoint checkpoint(engine_);
      source.position = line;
      run_directive(goal.restore(engine_.heap()), line);
    }
  }
  return source.declared;
}

void Loader::read_terms(std::string_view text, SourceLine line) {
  const Atom file = line.file;
  open_files_.push_back(file);
  const PopAtEnd<std::vector<Atom>> pop{open_files_};
  Reader reader(text, engine_.syntax(), engine_.heap());
  std::size_t line_end = text.find('\n');
  const auto count_lines_before = [&](std::size_t offset) {
    for (; line_end < offset; ++line.line) {
      line_end = text.find('\n', line_end + 1);
    }
  };
  const std::string_view whole_lines = text.substr(0, text.rfind('\n') + 1);
  std::optional<Term> term;
  const std::function<void()> load_it = [&] { load_term(*term, reader.variables()); };
  while (true) {
    const Checkpoint checkpoint(engine_);
    try {
      term = reader.next();
      if (!term || term == "end_of_file"_atom) {
        return;
      }
      count_lines_before(reader.start());
      sources_.back().position = line;
      guarded(line, load_it);
      if (sources_.back().table != nullptr) {
        count_lines_before(reader.end());
        reader.move_to(load_plain_facts(whole_lines, reader.end(), line));
        line_end = text.find('\n', reader.end());
      }
    } catch (const SyntaxError& fault) {
      const auto& conditions = sources_.back().conditions;
      if (conditions.empty() || conditions.back() == Source::Branch::Taken) {
        ++error_count_;
        engine_.streams().report(describe_syntax_error(fault, text, engine_.name(file)) +
                                 dialect_hint(text.substr(std::min(fault.offset(), text.size()))));
      }
    }
  }
}

void Loader::guarded(SourceLine line, const std::function<void()>& action) {
  try {
    action();
  } catch (const Fault& fault) {
    error(line, describe_exception(engine_.machine().error_term(fault), engine_));
  } catch (const Thrown& thrown) {
    error(line, describe_uncaught(thrown.ball().restore(engine_.heap()), engine_));
  } catch (const InputError& fault) {
    error(line, fault.what());
  }
}

void Loader::unload(Atom file) {
  Database& database = engine_.database();
  for (Module& module : database.modules()) {
    for (Predicate& predicate : module.predicates()) {
      if (predicate.rows() != nullptr && predicate.rows()->file() != file) {
        continue;
      }
      const std::size_t count = predicate.clause_count();
      for (auto cursor = predicate.all_clauses(database.generation()); !cursor.is_done();) {
        if (Clause& clause = cursor.take(); clause.source.line != 0 && clause.source.file == file) {
          database.erase(clause);
        }
      }
      if (count > 0 && predicate.clause_count() == 0 && !predicate.is_dynamic) {
        predicate.undefine();
      }
    }
  }
  std::erase_if(homes_, [&](const auto& home) { return home.second == file; });
  scattered_.clear();
  for (const auto& extension : engine_.extensions()) {
    extension->forget_file(file);
  }
}

std::string Loader::dialect_hint(std::string_view text) const {
  for (const auto& extension : engine_.extensions()) {
    if (const std::string_view hint = extension->hint_at(text); !hint.empty()) {
      return "\n  " + std::string(hint);
    }
  }
  return "";
}

bool Loader::switch_on(std::string_view dialect) {
  const auto& extensions = engine_.extensions();
  return std::any_of(extensions.begin(), extensions.end(),
                     [&](const auto& extension) { return extension->switch_on(dialect); });
}

void Loader::import(Module& from, Module& into) {
  for (const Functor functor : from.exports) {
    if (Predicate& name = into.predicate(functor); &from != &into && !name.is_defined()) {
      name.forward_to(from.predicate(functor));
    }
  }
}

void Loader::declare_module(Atom name, Term exports) {
  Source& source = sources_.back();
  Module& module = source.module->is_library ? *source.module : engine_.database().module(name);
  if (module.is_library && &module != source.module) {
    permission_error("redefine", "module", Term(name));
  }
  module.is_declared = true;
  module.exports.clear();
  for (const Term exported : list_items(exports)) {
    if (exported.is(engine_.atom("op"), 3)) {
      run_once(engine_, exported);
    } else {
      module.exports.push_back(indicated_functor(exported));
    }
  }
  source.module = source.declared = loaded_[source.name] = &module;
  import(module, *source.importer);
}

void Loader::include(const std::string& path) {
  const Atom name = engine_.atom(std::filesystem::path(path).lexically_normal().string());
  if (std::find(open_files_.begin(), open_files_.end(), name) != open_files_.end()) {
    throw InputError(fmt::format("{} includes itself", path));
  }
  read_terms(text_of(name, sources_.back().name, *sources_.back().importer), {name, 1});
  sources_.back().table = nullptr;  // The rest of the directive may do anything.
}

void Loader::run_after_load(Term goal) {
  sources_.back().goals_after_load.emplace_back(StoredTerm(goal, engine_.heap()), position());
}

std::string Loader::locate(const std::string& name) const {
  namespace fs = std::filesystem;
  const fs::path folder =
      open_files_.empty() ? fs::path() : fs::path(engine_.name(open_files_.back())).parent_path();
  for (const fs::path& from : {folder, fs::path()}) {
    for (const char* extension : {".pl", "", ".chr", ".pfc"}) {
      std::error_code ignored;
      if (const fs::path path = from / (name + extension); fs::is_regular_file(path, ignored)) {
        return path.string();
      }
    }
  }
  existence_error("source_sink", name);
}

SourceLine Loader::position() const {
  return sources_.empty() ? SourceLine{} : sources_.back().position;
}

std::string Loader::place(SourceLine line) const {
  return fmt::format("{}:{}", engine_.name(line.file), line.line);
}

void Loader::error(SourceLine line, std::string_view message) {
  ++error_count_;
  engine_.streams().report(fmt::format("{}: error: {}", place(line), message));
}

void Loader::warn(SourceLine line, std::string_view message) {
  engine_.streams().report(fmt::format("{}: warning: {}", place(line), message));
}

}  // namespace culprit::prolog
