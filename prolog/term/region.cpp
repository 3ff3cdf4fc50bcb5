#include "prolog/term/region.hpp"

#include <sys/mman.h>

#include <new>

#include "prolog/term/fault.hpp"

namespace culprit::prolog {
namespace {

constexpr std::size_t step = std::size_t{256} << 10;
constexpr int anonymous = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;

std::size_t whole_steps(std::size_t bytes) { return (bytes + step - 1) / step * step; }

std::byte* reserve(std::size_t bytes) {
  void* address = mmap(nullptr, bytes, PROT_NONE, anonymous, -1, 0);
  if (address == MAP_FAILED) {
    throw std::bad_alloc();
  }
  return static_cast<std::byte*>(address);
}

}  // namespace

void MemoryBudget::charge(std::size_t bytes) {
  if (bytes > available()) {
    resource_error("memory");
  }
  used_ += bytes;
}

Region::Region(MemoryBudget& budget)
    : budget_(budget), begin_(reserve(budget.limit())), end_(begin_) {}

Region::~Region() {
  budget_.refund(static_cast<std::size_t>(end_ - begin_));
  munmap(begin_, budget_.limit());
}

void Region::grow(const void* top, std::size_t bytes) {
  const std::ptrdiff_t room = end_ - static_cast<const std::byte*>(top);
  // A large region grows by whole huge pages, which take far fewer faults, while there is plenty.
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  const bool is_large = end_ - begin_ >= static_cast<std::ptrdiff_t>(2 * huge_page) &&
                        budget_.available() > 32 * huge_page;
  const std::size_t more =
      whole_steps(bytes - static_cast<std::size_t>(room)) + (is_large ? 4 * huge_page : 0);
  budget_.charge(more);
  if (mprotect(end_, more, PROT_READ | PROT_WRITE) != 0) {
    budget_.refund(more);
    resource_error("memory");
  }
  if (is_large) {
    madvise(end_, more, MADV_HUGEPAGE);
  }
  end_ += more;
}

void Region::trim(const void* top, std::size_t bytes) {
  const auto used = static_cast<std::size_t>(static_cast<const std::byte*>(top) - begin_);
  const std::size_t kept = whole_steps(used + bytes);
  const auto size = static_cast<std::size_t>(end_ - begin_);
  if (kept < size &&
      mmap(begin_ + kept, size - kept, PROT_NONE, anonymous | MAP_FIXED, -1, 0) != MAP_FAILED) {
    budget_.refund(size - kept);
    end_ = begin_ + kept;
  }
}

}  // namespace culprit::prolog
