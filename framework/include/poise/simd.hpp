// Vectorised loops whose instruction set is picked when the program starts.
#pragma once

#include <cstddef>

/// Put before a function, it makes GCC compile it for AVX-512, AVX2 and the baseline, with all that
/// it calls inlined. The function must be static and must not throw. `with_widest_vectors` does the
/// same with Clang too.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(POISE_NO_CLONES)
#define POISE_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#elif defined(__GNUC__) && !defined(POISE_NO_CLONES)
#define POISE_VECTORIZED __attribute__((flatten))  // A loop with a call in it is not vectorised.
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
#if defined(__x86_64__) && defined(__clang__) && !defined(POISE_NO_CLONES)
// Clang cannot clone a template, so the clones and the choice between them are written out.
template <class Work, class... Arguments>
__attribute__((target("avx512f"), min_vector_width(512), flatten)) auto run_avx512f(
    Work work, Arguments... arguments) {
  return work(arguments...);
}
template <class Work, class... Arguments>
__attribute__((target("avx2"), flatten)) auto run_avx2(Work work, Arguments... arguments) {
  return work(arguments...);
}
template <class Work, class... Arguments>
__attribute__((noinline, flatten)) auto run_baseline(Work work, Arguments... arguments) {
  return work(arguments...);
}
template <class Work, class... Arguments>
auto run_widest(Work work, Arguments... arguments) {
  return __builtin_cpu_supports("avx512f") ? run_avx512f(work, arguments...)
         : __builtin_cpu_supports("avx2")  ? run_avx2(work, arguments...)
                                           : run_baseline(work, arguments...);
}
#else
template <class Work, class... Arguments>
POISE_VECTORIZED static auto run_widest(Work work, Arguments... arguments) {
  return work(arguments...);
}
#endif
}  // namespace detail

/// For the rare loop that `vectorized` cannot express. Returns `work()`, compiled for the widest
/// vectors that the processor has, with all that it calls inlined. It must not throw.
template <class Work>
auto with_widest_vectors(const Work& work) {
  return detail::run_widest(work);
}

/// Runs `body(i)` for i in [0, count), vectorised. Capture numbers by value. Iterations must be
/// independent, and the body must not throw.
template <class Body>
void vectorized(int count, const Body& body) {
  detail::run_widest(
      [](int length, const Body* shared) {
        const Body local = *shared;  // A copy cannot alias the rows, so it stays in registers.
        POISE_INDEPENDENT
        for (int i = 0; i < length; ++i) {
          local(i);
        }
      },
      count, &body);
}

/// The same loop for use within `with_widest_vectors`, where several short ones share one call.
template <class Body>
void each(int count, const Body body) {
  POISE_INDEPENDENT
  for (int i = 0; i < count; ++i) {
    body(i);
  }
}

/// std::min and std::max by value, which compile to one vector instruction.
inline double lesser(double a, double b) { return b < a ? b : a; }
inline double greater(double a, double b) { return a < b ? b : a; }

}  // namespace poise
