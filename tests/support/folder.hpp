/// A scratch folder that goes when the test ends.
#pragma once

#include <filesystem>
#include <string>

namespace culprit::test {

class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] std::string path(const std::string& name) const { return root_ / name; }
  /// Gives the path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path root_;
};

}  // namespace culprit::test
