/// A file that appears under its name only when it is whole.
#pragma once

#include <filesystem>
#include <fstream>

namespace culprit::batch {

/// All of it throws `InputError` with the system's reason, such as a full disk.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  AtomicFile& write(std::string_view text);
  void commit();

 private:
  void check(bool is_good) const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::ofstream stream_;
};

}  // namespace culprit::batch
