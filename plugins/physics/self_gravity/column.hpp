// Poisson's equation along the vertical, for one horizontal wave: finite volumes between the
// layers, joined at both ends to the solution in empty space. The matrix is symmetric, so the
// potential's energy is a quadratic form of the density.
#pragma once

#include <poise/simd.hpp>
#include <span>

#include "symmetry.hpp"

namespace gravity {

class Column {
 public:
  /// `wave` is a degree, or on a plane a wavenumber in 1/cm. A column that `wraps` has no ends, and
  /// its mean density does not count.
  Column(const Symmetry& symmetry, double wave, bool wraps);

  struct Line {
    const Column* column;
    poise::Out values;
  };
  /// Turns densities into potentials. Several lines at a time keep the processor busier than one.
  static void solve(std::span<const Line> lines);

 private:
  void remove_mean(poise::Out values) const;
  void close_loop(poise::Out values) const;

  struct Layer {
    double source;  ///< -4 pi G times the volume
    double link;    ///< to the layer below
    double per_pivot;
  };
  std::vector<Layer> layers_;
  bool floats_ = false;  ///< only differences of the potential are known
  /// If it wraps: what the link between its ends takes off, for a unit of difference across that.
  std::vector<double> loop_;
};

}  // namespace gravity
