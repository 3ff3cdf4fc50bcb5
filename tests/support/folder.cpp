#include "tests/support/folder.hpp"

#include <cstdlib>
#include <fstream>

namespace culprit::test {

Folder::Folder() {
  std::string pattern = std::filesystem::temp_directory_path() / "culprit-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::runtime_error("cannot make " + pattern);
  }
  root_ = pattern;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string Folder::write(const std::string& name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

}  // namespace culprit::test
