/// Memory that grows in place, and the budget that an engine's regions share.
#pragma once

#include <cstddef>

namespace culprit::prolog {

class MemoryBudget {
 public:
  explicit MemoryBudget(std::size_t limit) : limit_(limit) {}

  [[nodiscard]] std::size_t limit() const { return limit_; }
  [[nodiscard]] std::size_t available() const { return limit_ - used_; }
  /// Throws `resource_error(memory)` when the bytes are not available.
  void charge(std::size_t bytes);
  void refund(std::size_t bytes) { used_ -= bytes; }

 private:
  std::size_t limit_;
  std::size_t used_ = 0;
};

/// Reserves addresses for the whole budget, and makes them usable on demand. Nothing in a
/// region moves when it grows, so the machine can hold plain pointers.
class Region {
 public:
  /// While the budget has plenty, all but the first `small_bytes` are in huge pages. One of those
  /// takes as long to get as ten small ones.
  explicit Region(MemoryBudget& budget, std::size_t small_bytes = std::size_t{256} << 10);
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
  ~Region();

  template <typename T>
  [[nodiscard]] T* begin() const {
    return reinterpret_cast<T*>(begin_);
  }
  template <typename T>
  [[nodiscard]] T* end() const {
    return reinterpret_cast<T*>(end_);
  }

  /// Makes `bytes` usable after `top`, or throws `resource_error(memory)`.
  void ensure(const void* top, std::size_t bytes) {
    if (end_ - static_cast<const std::byte*>(top) < static_cast<std::ptrdiff_t>(bytes))
        [[unlikely]] {
      grow(top, bytes);
    }
  }
  /// Gives back what lies more than `bytes` after `top`.
  void trim(const void* top, std::size_t bytes);

 private:
  [[gnu::cold]] void grow(const void* top, std::size_t bytes);
  /// The first place at or after `address` at which the usable part may end.
  [[nodiscard]] std::byte* rounded_end(const std::byte* address) const;
  [[nodiscard]] bool has_plenty() const;

  MemoryBudget& budget_;
  std::byte* reserved_;
  std::byte* huge_;  ///< Where huge pages may start.
  std::byte* begin_;
  std::byte* end_;
};

}  // namespace culprit::prolog
