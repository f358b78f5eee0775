#include "coefficients.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <poise/reconstruction.hpp>

#include "cell.hpp"

namespace energy_stable {
namespace {

using poise::BackgroundCell;
using poise::BackgroundStep;
using poise::Vec3;

/// Without the digits that differ along a layer only by rounding. Its rows of coefficients then
/// share their memory, and stay in the cache.
double rounded(double value) {
  constexpr int bits = 36;
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(fraction, bits)), exponent - bits);
}

/// The density that a unit of heat per gram takes away, at constant pressure.
double expansion(const BackgroundCell& cell) {
  return cell.density * cell.gruneisen / squared(cell.sound_speed);
}

/// The derivative of the wave energy by a stable cell's heat.
Factors heat_potential(const BackgroundCell& cell) {
  const double stiffness = cell.density * squared(cell.sound_speed);
  return {(1 / cell.line.slope + cell.gruneisen) / stiffness,
          -1 / (cell.density * cell.line.slope)};
}

class FaceCoefficients {
 public:
  FaceCoefficients(const poise::BackgroundStencil& stencil, const Dampers& dampers)
      : stencil_(stencil),
        at_{static_cast<int>(stencil.cells.size()), stencil.dimension},
        middle_(at_.cells / 2 - 1),
        values_(stencil.layered ? at_.left_is_weaker() : at_.shield(at_.cells)) {
    for (int face = 0; face + 1 < at_.cells; ++face) {
      weigh(face);
    }
    values_[Places::lean] = lean(middle_) / 2;
    if (lean(middle_) != 0) {
      values_[Places::stratified] = values_[Places::bent] = 1;
    }
    if (at_.cells == 2) {
      damp_jump(dampers);
    } else {
      damp_bend(middle_, -1, dampers);
      damp_bend(middle_ + 1, 1, dampers);
    }
    forget_mixed_background();
    if (!stencil.layered) {
      shield();
    }
  }

  [[nodiscard]] std::vector<double> take() { return std::move(values_); }

 private:
  /// At an edge, a face takes its velocity from the stable side and its pressure from the other, as
  /// a wall would that gives way. The mean of the two velocities would vanish there instead, and
  /// so force a zig-zag on the stable gas. This is 1 if the stable side is the right, and -1 if it
  /// is the left.
  [[nodiscard]] double lean(int face) const {
    const BackgroundCell& left = stencil_.cells[face];
    const BackgroundCell& right = stencil_.cells[face + 1];
    return (sharpness(left.line.slope, right.line.slope) -
            sharpness(right.line.slope, left.line.slope)) *
           (1 - std::max(left.mixed, right.mixed));
  }

  [[nodiscard]] double link(int face) const { return 1 - std::abs(lean(face)); }

  /// Mirror images keep the wave energy only with a flux that is mirror-symmetric itself. For any
  /// other, a wall's jump is that to gas at rest, and none counts beyond it.
  [[nodiscard]] double past_wall(int face) const {
    const auto& [lower, upper] = stencil_.walls;
    if (stencil_.mirror_symmetric_flux) {
      return 1;
    }
    if ((lower && face < *lower) || (upper && face > *upper)) {
      return 0;
    }
    return face == lower || face == upper ? 0.5 : 1;
  }

  /// The jumps across a neighbouring face count with the square roots of its rho A/c and rho A c,
  /// over this face's. Any flux's diffusion is then symmetric, and can only take energy away. No
  /// jump counts across an edge.
  void weigh(int face) {
    const poise::BackgroundFace& here = stencil_.faces[middle_];
    const poise::BackgroundFace& there = stencil_.faces[face];
    area_[face] = rounded(norm(there.area) / norm(here.area));
    const double mass = area_[face] * (there.density / here.density);
    const double sound = there.sound_speed / here.sound_speed;
    const double linked = face == middle_ ? 1 : link(face) * link(middle_) * past_wall(face);
    values_[at_.weight(face)] = linked * std::sqrt(mass * sound);

    const double scale = values_[at_.head(face)] = here.density * linked * std::sqrt(mass / sound);
    for (const int side : {0, 1}) {
      const Factors factors =
          carried_pressure(stencil_.cells[face + side], stencil_.steps[face][side], scale);
      add(Places::pressure(face, side), 1, factors);
      if (factors.pressure != 1 || factors.density != 0) {
        values_[Places::stratified] = 1;
      }
    }
    const bool straight = area_[face] == 0 || norm(there.normal - here.normal) < 1e-12;
    const Vec3& normal = straight ? here.normal : there.normal;
    std::copy_n(normal.begin(), at_.dimension, &values_[at_.normal(face)]);
    if (!straight || weight(face) != 1) {
      values_[Places::bent] = 1;
    }
  }

  /// The dampers' strengths over a range of cells, which are those of the least stable one.
  struct Strength {
    double velocity = 0;  ///< N rho
    double heat = 0;      ///< that, times the heat per gram in a unit of `heat_potential`
  };
  [[nodiscard]] Strength weakest(int first, int last) const {
    Strength least{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
    for (int k = first; k <= last; ++k) {
      const BackgroundCell& cell = stencil_.cells[k];
      const double slope = std::max(cell.line.slope, 0.0);
      const double frequency = rounded(cell.gravity) / cell.sound_speed *
                               std::sqrt(cell.gruneisen * slope * (1 - cell.mixed));
      const double velocity = frequency * cell.density;
      least = {std::min(least.velocity, velocity),
               std::min(least.heat, velocity * slope * squared(cell.sound_speed) / cell.gruneisen)};
    }
    return least;
  }

  /// How far a rise of the potential takes a cell's gas against gravity.
  [[nodiscard]] double climb(int cell, double potential) const {
    const double gravity = rounded(stencil_.cells[cell].gravity);
    return gravity > 0 ? std::abs(potential) / gravity : 0;
  }

  /// One for a cell whose buoyancy acts on both its faces alike, and zero at an edge. The heat that
  /// holds the edge in place is no zig-zag, and must not be spread.
  [[nodiscard]] double evenness(int cell, const BackgroundStep& step) const {
    const double plain = stencil_.cells[cell].line.slope * step.potential;
    return plain != 0 ? std::max(1 - squared(step.enthalpy / plain - 1), 0.0) : 1;
  }

  /// Adds `sign` times the second difference about a cell. Summed over the grid, the wave energy
  /// then loses that difference's square.
  void damp_bend(int cell, double sign, const Dampers& dampers) {
    const double depth =
        climb(cell, stencil_.steps[cell][0].potential - stencil_.steps[cell - 1][1].potential);
    const double scale = sign * depth * (area_[cell - 1] + area_[cell]) / 16;
    Strength strength = weakest(cell - 1, cell + 1);
    strength.velocity *=
        past_wall(cell - 1) * past_wall(cell) < 1 ? 0 : link(cell - 1) * link(cell);
    strength.heat *= std::min({evenness(cell - 1, stencil_.steps[cell - 1][0]),
                               evenness(cell, stencil_.steps[cell][0]),
                               evenness(cell + 1, stencil_.steps[cell][1])});
    damp(cell, scale, strength, dampers);
    damp(cell - 1, -scale, strength, dampers);
  }

  /// Without room for a second difference, the dampers are of first order like the reconstruction.
  void damp_jump(const Dampers& dampers) {
    const double depth =
        climb(0, stencil_.steps[0][0].potential) + climb(1, stencil_.steps[0][1].potential);
    damp(0, -depth / 2, weakest(0, 1), dampers);
  }

  /// Adds the differences across a face to the dampers' fluxes.
  void damp(int face, double scale, const Strength& strength, const Dampers& dampers) {
    if (weight(face) > 0) {
      values_[at_.velocity_damper(face)] +=
          scale * dampers.velocity * strength.velocity / weight(face);
    }
    if (strength.heat > 0) {
      const double factor = scale * dampers.heat_on(stencil_) * strength.heat;
      add(at_.heat_damper(face + 1), factor, heat_potential(stencil_.cells[face + 1]));
      add(at_.heat_damper(face), -factor, heat_potential(stencil_.cells[face]));
    }
  }

  /// A mixed layer's deviation is the background's stratification with the opposite sign, and its
  /// reconstruction errs where that has kinks. So the part that is gone is reconstructed with it.
  void forget_mixed_background() {
    for (const int side : {0, 1}) {
      const int outward = 2 * side - 1;
      double enthalpy = 0;  // over this face's
      for (int k = middle_ + side; k >= 0 && k < at_.cells; k += outward) {
        const BackgroundCell& cell = stencil_.cells[k];
        enthalpy -= cell.mixed * stencil_.steps[k - side][side].enthalpy;
        values_[at_.mixed_density(k)] = (cell.mixed * cell.line.shift - enthalpy) * expansion(cell);
        if (k + outward >= 0 && k + outward < at_.cells) {
          enthalpy += cell.mixed * stencil_.steps[k + side - 1][1 - side].enthalpy;
        }
      }
    }
  }

  /// The edge of a zone is a staircase on an oblique grid, and convection flows through its
  /// corners. A stable cell holds that flow back with a buoyancy far beyond the convection's own,
  /// which would drive a false flow if it were carried off. So its neighbour sees only a share of
  /// it, the ratio of their slopes, until it rivals the background's difference between them.
  void shield() {
    const std::span<const BackgroundCell> cells = stencil_.cells;
    const int weaker =
        cells[middle_].line.slope <= cells[middle_ + 1].line.slope ? middle_ : middle_ + 1;
    const double least = std::max(cells[weaker].line.slope, 0.0);
    std::array<double, std::tuple_size_v<poise::Stencil>> enthalpies{};
    for (int k = 1; k < at_.cells; ++k) {
      const auto& [left, right] = stencil_.steps[k - 1];
      enthalpies[k] = enthalpies[k - 1] + (left.enthalpy - right.enthalpy);
    }
    values_[at_.left_is_weaker()] = weaker == middle_ ? 1 : 0;
    for (int k = 0; k < at_.cells; ++k) {
      const BackgroundCell& cell = cells[k];
      const double share = cell.line.slope > least ? 1 - least / cell.line.slope : 0;
      const double square = squared(expansion(cell) * (enthalpies[k] - enthalpies[weaker]));
      const poise::Out values = &values_[at_.shield(k)];
      values[compliance] = 1 / squared(cell.sound_speed);
      values[conversion] = expansion(cell) / expansion(cells[weaker]);
      values[contrast] = std::max(square, std::numeric_limits<double>::min());
      values[hidden_part] = share * (1 - cell.mixed) * square;
    }
  }

  [[nodiscard]] double weight(int face) const { return values_[at_.weight(face)]; }

  void add(int place, double scale, const Factors& factors) {
    values_[place] += scale * factors.pressure;
    values_[place + 1] += scale * factors.density;
  }

  poise::BackgroundStencil stencil_;
  Places at_;
  int middle_;
  std::vector<double> values_;
  /// By face, relative to the middle one.
  std::array<double, std::tuple_size_v<poise::Stencil>> area_{};
};

}  // namespace

std::vector<double> face_coefficients(const poise::BackgroundStencil& stencil,
                                      const Dampers& dampers) {
  return FaceCoefficients(stencil, dampers).take();
}

}  // namespace energy_stable
