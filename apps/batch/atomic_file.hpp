/// A file that appears under its name only when it is whole.
#pragma once

#include <filesystem>
#include <fstream>

namespace culprit::batch {

/// Throws `InputError` with the reason in `errno`.
[[noreturn]] void cannot_write(const std::filesystem::path& path);

/// Waits until the content of a file, or the names in a folder, are on the disk.
void sync_file(const std::filesystem::path& path);
/// The same for all that has been written to the file system that holds the path.
void sync_file_system(const std::filesystem::path& path);

/// All of it throws `InputError` with the system's reason, such as a full disk.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  AtomicFile& write(std::string_view text);
  /// After a loss of power the file may still be empty, unless it has been synced since.
  void commit();
  /// The content is on the disk before the file gets its name. This takes milliseconds.
  void sync_and_commit();

 private:
  void check(bool is_good) const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::ofstream stream_;
};

}  // namespace culprit::batch
