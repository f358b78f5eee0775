// What the background says of its waves, and which of them the cells resolve.
#pragma once

#include <poise/analysis.hpp>

namespace waves {

/// A wave counts as resolved with so many cells to a wavelength, and steps to a period.
inline constexpr double fewest_cells = 8;
inline constexpr double fewest_steps = 20;

/// Frequencies are in Hz, and NaN where there is none.
struct Expected {
  /// `highest` is the last of the `wavenumbers` that the cells resolve along the layers.
  Expected(const poise::Survey& survey, const poise::Grid& grid,
           const std::vector<double>& wavenumbers, double highest);

  [[nodiscard]] std::vector<poise::Series> datasets() const;

  double buoyancy = 0;  ///< the largest N, over 2 pi
  /// By wavenumber: the gravity waves below it are too short for the layers.
  std::vector<double> lowest;
  /// By wavenumber, and then by order.
  std::vector<double> g;
  std::vector<double> f;
  std::vector<double> p;
};

}  // namespace waves
