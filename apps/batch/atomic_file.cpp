#include "apps/batch/atomic_file.hpp"

#include <unistd.h>

#include "apps/data/place.hpp"

namespace culprit::batch {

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

void AtomicFile::check(bool is_good) const {
  if (!is_good) {
    data::Place{path_}.refuse("cannot be written: " + std::generic_category().message(errno) +
                              ". Once that is mended, the same command goes on from here.");
  }
}

}  // namespace culprit::batch
