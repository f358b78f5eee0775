// The coefficients of a face, which depend on the background alone. docs/energy_stable.md derives
// them.
#pragma once

#include <optional>
#include <poise/balance_background.hpp>
#include <vector>

namespace energy_stable {

struct Dampers {
  double velocity = 0.3;
  std::optional<double> heat;

  /// The corners of an edge that is a staircase stir up far more of a zig-zag.
  [[nodiscard]] double heat_on(const poise::BackgroundStencil& stencil) const {
    return heat.value_or(stencil.layered ? 3e-4 : 3e-3);
  }
};

/// What keeps a stable cell's buoyancy, b = rho' - p'/c^2, out of a less stable neighbour.
enum Shield {
  compliance,   ///< 1/c^2
  conversion,   ///< of the neighbour's b into this cell's, for the same heat per gram
  contrast,     ///< the square of the b that would undo the background's difference between them
  hidden_part,  ///< that square, times the share of a smaller b that is kept out
};

/// Where each of a face's coefficients stands, for a stencil of so many `cells`.
struct Places {
  int cells;
  int dimension;

  /// One if the pressure, or the normal velocity, needs more than a plain reconstruction.
  static constexpr int stratified = 0;
  static constexpr int bent = 1;
  /// The share of the velocity's jump by which the face leans to the cell on its right.
  static constexpr int lean = 2;
  /// The factors on p' and then rho' of the cell on one side of a face of the stencil.
  [[nodiscard]] static constexpr int pressure(int face, int side) {
    return 3 + 4 * face + 2 * side;
  }
  /// The normal of a face of the stencil.
  [[nodiscard]] constexpr int normal(int face) const {
    return pressure(cells - 1, 0) + dimension * face;
  }
  /// The weight of the velocity's jump across it.
  [[nodiscard]] constexpr int weight(int face) const { return normal(cells - 1) + face; }
  /// The factor on the weighted jump of the velocity across a face of the stencil.
  [[nodiscard]] constexpr int velocity_damper(int face) const { return weight(cells - 1) + face; }
  /// The factors on a cell's p' and then rho'.
  [[nodiscard]] constexpr int heat_damper(int cell) const {
    return velocity_damper(cells - 1) + 2 * cell;
  }
  /// What a cell's rho' is reconstructed with, where the background has been mixed away.
  [[nodiscard]] constexpr int mixed_density(int cell) const { return heat_damper(cells) + cell; }
  /// The factor on the heads at a face of the stencil.
  [[nodiscard]] constexpr int head(int face) const { return mixed_density(cells) + face; }
  /// The rest exist only where gravity is oblique to the cells. This one is one if the cell on the
  /// left of the face is the less stable of the two, and otherwise zero.
  [[nodiscard]] constexpr int left_is_weaker() const { return head(cells - 1); }
  /// The first of a cell's Shield.
  [[nodiscard]] constexpr int shield(int cell) const { return left_is_weaker() + 1 + 4 * cell; }
};

std::vector<double> face_coefficients(const poise::BackgroundStencil& stencil,
                                      const Dampers& dampers);

}  // namespace energy_stable
