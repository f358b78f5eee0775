// The waves along a layer: spherical harmonics on a whole sphere, and Fourier modes otherwise.
#pragma once

#include <complex>

#include "surface.hpp"

namespace surfaces {

/// Modes are gathered into bins of equal wavenumber, or degree, of which the first is the mean.
/// The ranks take the orders, the modes along the second direction, in turn.
class Harmonics {
 public:
  Harmonics(Surface layer, bool round, const poise::Flow& flow);

  [[nodiscard]] const Surface& surface() const { return surface_; }
  /// Of the first bins. On round grids they count the waves round a great circle.
  [[nodiscard]] poise::Series wavenumbers(int bins) const;
  [[nodiscard]] int bins() const { return bins_; }
  /// The highest wavenumber whose wave spans so many cells, along any direction.
  [[nodiscard]] double spanning(double cells) const;

  struct Mode {
    int bin;
    std::complex<double> amplitude;  ///< its square is the mode's part of the mean square
  };
  /// Those in the first bins, of values on the surface. Of two complex conjugates one is given.
  /// These two give this rank's part, which is zero in the orders of others.
  [[nodiscard]] std::vector<Mode> modes(const std::vector<double>& values, int bins) const;
  /// The same for a Cartesian vector's part along the layer that spreads, as a wave's does: along
  /// the wave vector, or along the gradient of a spherical harmonic.
  [[nodiscard]] std::vector<Mode> spreading_modes(const std::array<std::vector<double>, 3>& vector,
                                                  int bins) const;
  /// Each bin's part of the mean square, from a vector's components in the surface's frames.
  [[nodiscard]] std::vector<double> power(const std::array<std::vector<double>, 3>& vector) const;

 private:
  using Coefficients = std::vector<std::complex<double>>;
  /// The Legendre functions of one degree and order, on each ring.
  struct Legendre {
    int degree;
    int order;
    const std::vector<double>& values;  ///< empty in the orders of other ranks
    const std::vector<double>& lower;   ///< of the degree below
  };

  [[nodiscard]] Coefficients transform(const std::vector<double>& values) const;
  void for_each_harmonic(int bins, const std::function<void(const Legendre&)>& visit) const;
  /// `visit(degree, spreading, turning)` gets the amplitudes of a horizontal vector.
  void for_each_vector_harmonic(
      const std::vector<double>& south, const std::vector<double>& east, int bins,
      const std::function<void(int, std::complex<double>, std::complex<double>)>& visit) const;
  /// `visit(place, wave vector, bin, factor)` gets the Fourier modes.
  void for_each_wave(
      int bins,
      const std::function<void(std::size_t, const poise::Vec3&, int, double)>& visit) const;

  [[nodiscard]] bool owns(int order) const { return order % ranks_ == rank_; }

  Surface surface_;
  int rank_;
  int ranks_;
  bool round_;
  bool sphere_ = false;
  std::array<double, 2> fundamentals_{};
  double width_ = 1;
  int bins_ = 1;
  std::vector<std::array<poise::Vec3, 2>> tangents_;  ///< by point
  /// By ring.
  std::vector<double> cosines_;
  std::vector<double> sines_;
  std::vector<double> quadrature_;
};

/// The layers at several heights, which are found when they are first needed.
class Layers {
 public:
  void declare(poise::Parameters& parameters) {
    parameters.add("heights", heights_, "The layers nearest to these; by default the grid's middle")
        .unit("cm");
  }
  void setup(const poise::Grid& grid);
  [[nodiscard]] const std::vector<Harmonics>& operator()(const poise::Survey& survey) const;
  /// Those of the layers themselves.
  [[nodiscard]] poise::Series heights(const poise::Survey& survey) const;

 private:
  std::vector<double> heights_;
  const poise::Grid* grid_ = nullptr;
  mutable std::vector<Harmonics> layers_;
};

}  // namespace surfaces
