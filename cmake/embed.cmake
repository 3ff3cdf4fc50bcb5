# Writes the source file for embed_files() in layers.cmake.

set(entries "")
foreach(file IN LISTS FILES)
  cmake_path(GET file STEM stem)
  file(READ ${file} text)
  string(APPEND entries "      {\"${stem}\", R\"embedded(${text})embedded\"},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"prolog/loader/library.hpp\"

namespace culprit::${NAME} {

std::span<const prolog::EmbeddedFile> ${NAME}_library_files() {
  static constexpr prolog::EmbeddedFile files[] = {
${entries}  };
  return files;
}

}  // namespace culprit::${NAME}
")
