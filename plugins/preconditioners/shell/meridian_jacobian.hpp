// On a shell, one meridian, the cells at one azimuth, has all of the Jacobian in it.
#pragma once

#include "stencil/fourier.hpp"

namespace poise {

/// A shell's second and third axis.
inline constexpr int colatitude = 1;
inline constexpr int azimuth = 2;

/// A rank has a slab of it: its own levels, at all colatitudes. Values run along the radius first.
struct MeridianJacobian {
  /// Called on all ranks. Takes a few residuals.
  explicit MeridianJacobian(Jacobian& jacobian);

  /// The real and the imaginary part of a mode's Jacobian, with no rates in the rings that drop it.
  [[nodiscard]] std::array<StencilMatrix, 2> mode(int m) const;
  /// The rings that keep a mode: from the first up to, but without, the second.
  [[nodiscard]] std::array<int, 2> rings_with(int m) const;

  /// Whether a matrix of these cells is only rounding. Called on all of `column`.
  [[nodiscard]] bool negligible(const StencilMatrix& part) const {
    return !column->any(!poise::negligible(part, sound_crossing));
  }

  const StageGrid* stage;
  /// The ranks that have this slab, and share the modes; and those that have the same modes.
  std::unique_ptr<Ranks> layer;
  std::unique_ptr<Ranks> column;
  Lattice slab;  ///< as one of the latter
  int levels;    ///< its own
  int fields;
  std::vector<Index> offsets;  ///< those within the meridian
  StencilMatrix matrix;
  CellValues volume;
  CellValues sound_crossing;  ///< 1/s
  /// That of the whole grid at which the harmonics are found.
  int typical_level = 0;
  /// Whether another meridian gave the same. A source may tell them apart.
  bool repeats = true;
};

}  // namespace poise
