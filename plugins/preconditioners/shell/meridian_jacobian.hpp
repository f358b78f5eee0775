// On a shell, one meridian, the cells at one azimuth, has all of the Jacobian in it.
#pragma once

#include "stencil/fourier.hpp"

namespace poise {

/// A shell's second and third axis.
inline constexpr int colatitude = 1;
inline constexpr int azimuth = 2;

/// The same on all ranks. Values run along the radius first, and then the colatitude.
struct MeridianJacobian {
  /// Called on all ranks. Takes a few residuals.
  explicit MeridianJacobian(Jacobian& jacobian);

  /// The real and the imaginary part of a mode's Jacobian, with no rates in the rings that drop it.
  [[nodiscard]] std::array<StencilMatrix, 2> mode(int m) const;
  /// The rings that keep a mode: from the first up to, but without, the second.
  [[nodiscard]] std::array<int, 2> rings_with(int m) const;

  const StageGrid* stage;
  int levels;
  int fields;
  std::vector<Index> offsets;  ///< those within the meridian
  StencilMatrix matrix;
  CellValues volume;
  CellValues sound_crossing;  ///< 1/s
  /// Whether another meridian gave the same. A source may tell them apart.
  bool repeats = true;
};

}  // namespace poise
