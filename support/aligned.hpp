// Memory for loops over whole vectors.
#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <vector>

namespace poise {

/// Doubles in the widest vector register. Rows are aligned and padded to it.
inline constexpr int simd_lanes = 8;

constexpr int round_up(int count) { return (count + simd_lanes - 1) / simd_lanes * simd_lanes; }

/// For a count that is rounded up already. It tells the compiler so, which then leaves out the code
/// for a remainder.
constexpr int whole_vectors(int count) { return count & -simd_lanes; }

/// Asks for memory that will soon be needed, where the processor could not see that coming.
inline void prefetch(const double* first, std::size_t count) {
  for (std::size_t i = 0; i < count; i += simd_lanes) {
    __builtin_prefetch(first + i);
  }
}

using AlignedDoubles =
    std::vector<double, boost::alignment::aligned_allocator<double, simd_lanes * sizeof(double)>>;

}  // namespace poise
