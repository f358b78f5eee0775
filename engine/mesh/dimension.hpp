// One piece of code for 1D, 2D and 3D, whose loops over cells still vectorise.
#pragma once

#include <array>
#include <type_traits>

#include "poise/simd.hpp"
#include "poise/vector.hpp"

namespace poise {

/// Calls `body` with the dimension as a compile-time constant, so that loops over it unroll.
template <class Body>
void with_dimension(int dimension, const Body& body) {
  if (dimension == 1) {
    body(std::integral_constant<int, 1>());
  } else if (dimension == 2) {
    body(std::integral_constant<int, 2>());
  } else {
    body(std::integral_constant<int, 3>());
  }
}

/// To and from place i of the rows of a vector's components, of which the first `Dimension` exist.
template <int Dimension>
Vec3 load_vector(const std::array<Out, 3>& rows, int i) {
  return {rows[0][i], Dimension > 1 ? rows[1][i] : 0, Dimension > 2 ? rows[2][i] : 0};
}
template <int Dimension>
void store_vector(const Vec3& vector, const std::array<Out, 3>& rows, int i) {
  rows[0][i] = vector[0];
  if constexpr (Dimension > 1) {
    rows[1][i] = vector[1];
  }
  if constexpr (Dimension > 2) {
    rows[2][i] = vector[2];
  }
}

}  // namespace poise
