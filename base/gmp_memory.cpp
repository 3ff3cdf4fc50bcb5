#include "base/gmp_memory.hpp"

#include <gmp.h>

#include <cstdio>
#include <cstdlib>
#include <new>

#include "base/watchdog.hpp"

namespace culprit {
namespace {

void* or_stop(void* block) {
  if (block == nullptr) {
    end_process("memory ran out");
  }
  return block;
}

}  // namespace

void require_gmp_room(GmpWork work, std::size_t bits) {
  constexpr std::size_t least_worth_asking = std::size_t{1} << 18;
  constexpr std::size_t spare = std::size_t{32} << 20;  // Allocators take memory in large pieces.
  const std::size_t bytes = bits / 8 * static_cast<std::size_t>(work);
  if (bytes < least_worth_asking) {
    return;
  }
  // The block is never touched, so this costs little. A compiler may drop an unused allocation,
  // unless it is stored in a volatile.
  void* volatile block = std::malloc(bytes + spare);
  if (block == nullptr) {
    throw std::bad_alloc();
  }
  std::free(block);
}

void stop_when_gmp_has_no_memory() {
  // GMP's own functions use `malloc` too, so the numbers that exist already stay good.
  mp_set_memory_functions([](std::size_t size) { return or_stop(std::malloc(size)); },
                          [](void* block, std::size_t /*old_size*/, std::size_t size) {
                            return or_stop(std::realloc(block, size));
                          },
                          nullptr);
}

}  // namespace culprit
