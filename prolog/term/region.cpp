#include "prolog/term/region.hpp"

#include <sys/mman.h>

#include <bit>
#include <new>

#include "prolog/term/fault.hpp"

namespace culprit::prolog {
namespace {

constexpr std::size_t step = std::size_t{256} << 10;
constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr int anonymous = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;

std::size_t padding(const std::byte* address, std::size_t unit) {
  return (unit - std::bit_cast<std::size_t>(address) % unit) % unit;
}

std::size_t reserved_size(const MemoryBudget& budget) { return budget.limit() + 2 * huge_page; }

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

Region::Region(MemoryBudget& budget, std::size_t small_bytes)
    : budget_(budget),
      reserved_(reserve(reserved_size(budget))),
      huge_(reserved_ + small_bytes + padding(reserved_ + small_bytes, huge_page)),
      begin_(huge_ - small_bytes),
      end_(begin_) {}

Region::~Region() {
  budget_.refund(static_cast<std::size_t>(end_ - begin_));
  munmap(reserved_, reserved_size(budget_));
}

bool Region::has_plenty() const { return budget_.available() > 32 * huge_page; }

std::byte* Region::rounded_end(const std::byte* address) const {
  const std::size_t unit = address > huge_ && has_plenty() ? huge_page : step;
  return begin_ + (address - begin_) + padding(address, unit);
}

void Region::grow(const void* top, std::size_t bytes) {
  if (bytes > budget_.limit()) {
    resource_error("memory");
  }
  const bool is_huge = has_plenty();
  const bool is_large = is_huge && end_ - begin_ >= static_cast<std::ptrdiff_t>(2 * huge_page);
  const std::byte* const wanted = rounded_end(static_cast<const std::byte*>(top) + bytes);
  const std::size_t more = static_cast<std::size_t>(wanted - end_) + (is_large ? 4 * huge_page : 0);
  budget_.charge(more);
  if (mprotect(end_, more, PROT_READ | PROT_WRITE) != 0) {
    budget_.refund(more);
    resource_error("memory");
  }
  if (is_huge && wanted > huge_) {
    madvise(end_, more, MADV_HUGEPAGE);
  }
  end_ += more;
}

void Region::trim(const void* top, std::size_t bytes) {
  std::byte* const kept = rounded_end(static_cast<const std::byte*>(top) + bytes);
  const auto spare = static_cast<std::size_t>(end_ - kept);
  if (kept < end_ && mmap(kept, spare, PROT_NONE, anonymous | MAP_FIXED, -1, 0) != MAP_FAILED) {
    budget_.refund(spare);
    end_ = kept;
  }
}

}  // namespace culprit::prolog
