/// Keeps GMP from aborting the process when the system refuses it memory.
///
/// GMP's manual allows no way back from a failed allocation: its allocation functions may not
/// return null, throw or jump. So large work asks beforehand, and small work can only end cleanly.
#pragma once

#include <cstddef>

namespace culprit {

/// What is to be done with a number, as the multiple of its size that this takes at the peak.
enum class GmpWork : std::size_t {
  Copying = 4,      ///< Also adding, comparing, shifting and logic.
  Multiplying = 12  ///< Also dividing, powers, fractions, and conversion from and to text.
};

/// Throws `std::bad_alloc` unless there is room for the work on a number of so many bits.
void require_gmp_room(GmpWork work, std::size_t bits);

/// From now on, an allocation that fails in GMP ends the process with a message and the exit code
/// for a stop. This holds for the whole process, so a library must not call it.
void stop_when_gmp_has_no_memory();

}  // namespace culprit
