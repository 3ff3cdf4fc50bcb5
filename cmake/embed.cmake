# Writes the source file for embed_files() in layers.cmake.

set(entries "")
foreach(file IN LISTS FILES)
  cmake_path(GET file STEM stem)
  file(READ ${file} text)
  string(APPEND entries "      {\"${stem}\", R\"embedded(${text})embedded\"},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"base/embedded.hpp\"

namespace culprit::${NAME} {

std::span<const EmbeddedFile> ${NAME}_library_files() {
  static constexpr EmbeddedFile files[] = {
${entries}  };
  return files;
}

}  // namespace culprit::${NAME}
")
