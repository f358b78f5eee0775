// How Poisson's equation separates on a grid.
#pragma once

#include <poise/grid.hpp>
#include <poise/lattice.hpp>

namespace gravity {

struct Symmetry {
  /// Without a limit, it takes all degrees that the grid holds. Throws InputError if the grid has
  /// no solver, or too few cells for the limit.
  Symmetry(const poise::Grid& grid, std::optional<int> max_degree);
  /// Throws InputError unless the grid wraps round where the solver needs that.
  void require_boundaries(const poise::Lattice& lattice) const;

  /// Of index k in a Hartley transform along `axes[place]`: in 1/cm on a plane, and else the waves
  /// round a whole circle.
  [[nodiscard]] double wavenumber(int place, int k) const;
  /// Whether the limit lets that through.
  [[nodiscard]] bool keeps(int place, int k) const;
  [[nodiscard]] double strength(double degree) const {
    return degree < static_cast<double>(strengths.size())
               ? strengths[static_cast<std::size_t>(degree)]
               : 1;
  }

  /// The grid's vertical axis, and then those of the colatitude and of the azimuth, or of x and y.
  /// It need not have the last two.
  poise::Index axes{};
  poise::Index cells{1, 1, 1};  ///< along those
  /// The area of a layer grows as this power of its height: 0 on a plane, 1 in a ring, 2 in a
  /// sphere.
  int power = 0;
  int highest = 0;  ///< degree, or number of waves across a box
  std::vector<double> faces;
  std::vector<double> centres;
  std::vector<double> strengths;  ///< see strengths.hpp

 private:
  void measure_across(const poise::Grid& grid);

  std::array<double, 3> fundamentals_{};
  std::vector<std::string> names_;
};

}  // namespace gravity
