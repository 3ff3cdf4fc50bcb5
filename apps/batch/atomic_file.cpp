#include "apps/batch/atomic_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "apps/data/place.hpp"
#include "base/descriptor.hpp"

namespace culprit::batch {
namespace {

void sync_with(int (*call)(int), const std::filesystem::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  // EINVAL comes from a file system that has no way to sync.
  if (file.get() < 0 || (call(file.get()) != 0 && errno != EINVAL)) {
    cannot_write(path);
  }
}

}  // namespace

void cannot_write(const std::filesystem::path& path) {
  const std::string reason = std::generic_category().message(errno);
  data::Place{path}.refuse("cannot be written: " + reason +
                           ". Once that is mended, the same command goes on from here.");
}

void sync_file(const std::filesystem::path& path) { sync_with(fsync, path); }

void sync_file_system(const std::filesystem::path& path) { sync_with(syncfs, path); }

AtomicFile::AtomicFile(std::filesystem::path path)
    : path_(std::move(path)), draft_(path_.string() + ".part"), stream_(draft_, std::ios::binary) {
  check(stream_.good());
}

AtomicFile::~AtomicFile() {
  if (!draft_.empty()) {
    unlink(draft_.c_str());
  }
}

AtomicFile& AtomicFile::write(std::string_view text) {
  check((stream_ << text).good());
  return *this;
}

void AtomicFile::commit() {
  stream_.close();
  check(stream_.good() && std::rename(draft_.c_str(), path_.c_str()) == 0);
  draft_.clear();
}

void AtomicFile::sync_and_commit() {
  check(stream_.flush().good());
  sync_file(draft_);
  commit();
}

void AtomicFile::check(bool is_good) const {
  if (!is_good) {
    cannot_write(path_);
  }
}

}  // namespace culprit::batch
