// A background along the vertical, between the grid's ends, on points of its own.
#pragma once

#include <functional>
#include <poise/analysis.hpp>

namespace oscillations {

struct Profile {
  using Sounder = std::function<poise::Sounding(const poise::Site&)>;
  /// In so many cells, which are finer where the pressure falls fast or gravity waves are short.
  Profile(const poise::Grid& grid, const Sounder& sounder, int cells);

  [[nodiscard]] int cells() const { return static_cast<int>(gas.size()) / 2; }
  [[nodiscard]] bool moves() const;
  /// N^2 times the density, integrated from one point to another.
  [[nodiscard]] double buoyancy(int from, int to) const;

  /// The area of a layer grows as this power of its height: 0 on a plane, 1 in a ring, 2 in a
  /// sphere.
  int power;
  /// Faces and centres in turn.
  std::vector<double> heights;
  std::vector<poise::Sounding> gas;
};

/// The lowest and the highest height of a grid.
std::array<double, 2> height_range(const poise::Grid& grid);

/// What a user should know of the waves on a polar grid.
inline constexpr const char* ring_warning =
    "a ring is a slice of an endless cylinder, and has a cylinder's waves: its gravity modes lie "
    "up to 30% below a sphere's. For a star's, use the grid \"axisymmetric\", or 3D";

}  // namespace oscillations
