// For the few loops that keep their sums in vector registers themselves.
#pragma once

#include <cstring>

#include "poise/simd.hpp"
#include "support/aligned.hpp"

namespace poise {

using Quad = double __attribute__((vector_size(4 * sizeof(double))));
using Octet = double __attribute__((vector_size(8 * sizeof(double))));

template <class Pack>
inline constexpr int lanes_of = sizeof(Pack) / sizeof(double);

// Packs pass by reference, as their calling convention depends on the instruction set.
template <class Pack>
void load(In from, Pack& to) {
  std::memcpy(&to, from, sizeof(Pack));
}
template <class Pack>
void store(const Pack& from, Out to) {
  std::memcpy(to, &from, sizeof(Pack));
}

#if defined(__x86_64__) && !defined(POISE_NO_CLONES)
namespace detail {
template <class Work>
__attribute__((target("avx512f"), flatten)) void run_octets(Work work) {
  work(static_cast<Octet*>(nullptr));
}
template <class Work>
__attribute__((target("avx2"), flatten)) void run_quads(Work work) {
  work(static_cast<Quad*>(nullptr));
}
}  // namespace detail
#endif

/// Calls `work` with a null pointer to the pack that fills a register, since GCC takes a wider one
/// through memory. As in `with_widest_vectors`, all that it calls is inlined.
template <class Work>
__attribute__((flatten)) void with_packs(const Work& work) {
#if defined(__x86_64__) && !defined(POISE_NO_CLONES)
  if (__builtin_cpu_supports("avx512f")) {
    detail::run_octets(work);
    return;
  }
  if (__builtin_cpu_supports("avx2")) {
    detail::run_quads(work);
    return;
  }
#endif
#ifdef __AVX512F__
  work(static_cast<Octet*>(nullptr));
#else
  work(static_cast<Quad*>(nullptr));
#endif
}

}  // namespace poise
