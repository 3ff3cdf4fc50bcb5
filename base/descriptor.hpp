/// Owns a file descriptor.
#pragma once

#include <unistd.h>

#include <utility>

namespace culprit {

class Descriptor {
 public:
  /// A negative one stands for none, as it does when the system fails to open something.
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) {
      close(number_);
    }
  }

  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

}  // namespace culprit
