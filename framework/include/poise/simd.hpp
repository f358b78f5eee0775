// Vectorised loops whose instruction set is picked when the program starts.
#pragma once

#include <cstddef>

/// For the rare loop that `vectorized` cannot express. Put before a function: it is compiled for
/// AVX-512, AVX2 and the baseline, with all that it calls inlined. The function must be static and
/// must not throw.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(POISE_NO_CLONES)
#define POISE_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define POISE_VECTORIZED
#endif

/// Put before a loop whose iterations are independent of each other.
#if defined(__clang__)
#define POISE_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define POISE_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace poise {

/// A row of values to read or to write. Its length is the `count` of the batch that holds it.
using In = const double*;
using Out = double*;

/// Whatever is in a namespace `detail` is no part of the SDK, and may change.
namespace detail {
template <class Body>
POISE_VECTORIZED static void vector_loop(int count, const Body& shared) {
  const Body body = shared;  // A local copy cannot alias the rows, so it stays in registers.
  POISE_INDEPENDENT
  for (int i = 0; i < count; ++i) {
    body(i);
  }
}
}  // namespace detail

/// Runs `body(i)` for i in [0, count), vectorised. Capture numbers by value. Iterations must be
/// independent, and the body must not throw.
template <class Body>
void vectorized(int count, const Body& body) {
  detail::vector_loop(count, body);
}

/// std::min and std::max by value, which compile to one vector instruction.
inline double lesser(double a, double b) { return b < a ? b : a; }
inline double greater(double a, double b) { return a < b ? b : a; }

}  // namespace poise
