/// A growing array of plain values that keeps the first few within itself.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <new>
#include <type_traits>
#include <utility>

namespace culprit::abduction {

/// Unlike `absl::InlinedVector`, it can be written through a pointer, with one check for many
/// values. That halves the time of encoding.
template <typename Value, std::size_t InlineCount>
class SmallArray {
  static_assert(std::is_trivially_copyable_v<Value>);

 public:
  SmallArray() = default;
  SmallArray(const SmallArray& other) { *this = other; }
  SmallArray(SmallArray&& other) noexcept { take(other); }
  SmallArray& operator=(const SmallArray& other) {
    if (this != &other) {
      size_ = 0;
      end_at(std::copy_n(other.data_, other.size_, room_for(other.size_)));
    }
    return *this;
  }
  SmallArray& operator=(SmallArray&& other) noexcept {
    if (this != &other) {
      release();
      take(other);
    }
    return *this;
  }
  ~SmallArray() { release(); }

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] const Value* data() const { return data_; }
  Value operator[](std::size_t place) const { return data_[place]; }

  void clear() { size_ = 0; }
  void push_back(Value value) {
    *room_for(1) = value;
    ++size_;
  }
  /// Gives the end, where so many values may then be written. They count once `end_at` is called.
  Value* room_for(std::size_t count) {
    if (size_ + count > capacity_) [[unlikely]] {
      grow(size_ + count);
    }
    return data_ + size_;
  }
  void end_at(const Value* end) { size_ = static_cast<std::uint32_t>(end - data_); }

 private:
  [[gnu::noinline]] void grow(std::size_t needed) {
    if (!std::in_range<std::uint32_t>(2 * needed)) {
      throw std::bad_alloc();
    }
    auto* const larger = new Value[2 * needed];
    std::copy_n(data_, size_, larger);
    release();
    data_ = larger;
    capacity_ = static_cast<std::uint32_t>(2 * needed);
  }

  void take(SmallArray& other) {
    own_ = other.own_;
    data_ = other.data_ == other.own_.data() ? own_.data() : other.data_;
    other.data_ = other.own_.data();
    size_ = std::exchange(other.size_, 0);
    capacity_ = std::exchange(other.capacity_, InlineCount);
  }

  void release() {
    if (data_ != own_.data()) {
      delete[] data_;
    }
  }

  std::array<Value, InlineCount> own_{};
  Value* data_ = own_.data();
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = InlineCount;
};

}  // namespace culprit::abduction
