/// Files whose text is compiled into the program.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>

namespace culprit {

/// For each `embed_files` in a CMakeLists.txt, the build makes a function that lists these.
struct EmbeddedFile {
  std::string_view name;  ///< Without folder or extension.
  std::string_view text;
};

/// Requires that there is such a file.
inline std::string_view embedded_text(std::span<const EmbeddedFile> files, std::string_view name) {
  return std::ranges::find(files, name, &EmbeddedFile::name)->text;
}

}  // namespace culprit
