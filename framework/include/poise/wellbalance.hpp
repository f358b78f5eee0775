// Balancing methods. A method decides what is reconstructed and how gravity acts; the framework
// does the rest. All values are deviations from the background, for every method, and the
// background at a face is the reference state of its flux.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "poise/background.hpp"
#include "poise/balance_background.hpp"
#include "poise/flow.hpp"
#include "poise/reconstruction.hpp"

namespace poise {

/// One variable around a row of faces. Beyond a wall, cells mirror those inside, background and
/// all.
struct FaceVariable {
  Stencil deviation;
  Stencil background;
  In face_background;
  /// To fill: each side's value less `face_background`.
  Out left;
  Out right;
};

namespace detail {
/// `row(k)` gives a function of i, the values for row k. It may throw, and so is called first.
template <class Row>
void fill_rows(int count, std::span<const Out> rows, const Row& row) {
  std::array<std::optional<std::decay_t<decltype(row(0))>>, std::tuple_size_v<Stencil>> values;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    values[k].emplace(row(static_cast<int>(k)));
  }
  with_widest_vectors([count, rows, &values] {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      // NOLINTNEXTLINE(bugprone-unchecked-optional-access): these have been set.
      each(count, [out = rows[k], value = *values[k]](int i) { out[i] = value(i); });
    }
  });
}
}  // namespace detail

/// The walls that bear the weight of the gas, on the axis that a row of faces is normal to.
struct BearingWalls {
  /// The lower and the upper one: how many faces along the axis it is from the row's first face.
  std::array<std::optional<int>, 2> distance;
  bool along_row = false;  ///< the row runs along that axis
};

/// A force that the pressure balances, as it does the Coriolis force. It comes as a head, in erg/g,
/// which each cell adds to the p'/rho0 that it carries to a face: a factor times the cell's value,
/// and a plain part that is the same for all its faces.
struct Heads {
  Stencil values{};
  /// For each face of the stencil: those of the cell on its left, and of that on its right.
  std::array<std::array<In, 2>, std::tuple_size_v<Stencil> - 1> factors{};
  Stencil plain{};
};

/// A row of `count` faces, with what there is to reconstruct. All units are cgs.
struct BalanceFaces {
  int count;
  int dimension;
  int stencil_size;  ///< twice the reconstruction's reach
  const Reconstruction* reconstruction;
  bool background_moves;  ///< anywhere on the grid

  FaceVariable density;
  /// Pressure, or temperature if the reconstruction uses that. It goes to the equation of state.
  FaceVariable thermal;
  std::array<FaceVariable, 3> velocity;  ///< Cartesian; the first `dimension` exist
  /// The method's own advected field, if it has one.
  FaceVariable carried;
  /// To fill if the method `modifies_pressure`: the excess pressures that the flux sees.
  Out left_flux_pressure;
  Out right_flux_pressure;

  /// The gravitational potential in the stencil's cells, and on the faces between them.
  Stencil potential;
  Stencil face_potential;
  /// Rows to work in.
  std::array<Out, std::size_t{2} * max_reach> scratch;
  /// For the functions of poise/past_walls.hpp.
  BearingWalls walls = {};

  /// The pressure's deviation, whichever the thermal variable is.
  Stencil pressure_deviation = {};
  /// The axis to which all these faces are normal, if the grid is aligned with the axes.
  std::optional<int> normal_axis = {};
  /// The rows of `WellBalance::face_coefficients`. Any that is zero throughout is `zeros` itself.
  std::span<const In> coefficients = {};
  In zeros = nullptr;
  /// To fill if the method `adds_energy_flux`; erg/(cm^2 s), from left to right.
  Out energy_flux = nullptr;
  /// For a method that `carries_heads`; null if there are none.
  const Heads* heads = nullptr;
  std::span<const double> jump_weights = {};  ///< the reconstruction's
  /// Every face of the stencil has the same normal all along the row, as on a spherical shell.
  bool straight = false;

  /// Reconstructs the deviation alone, so that the background is exact on the face.
  void reconstruct_deviation(const FaceVariable& variable) const {
    reconstruction->reconstruct(count, variable.deviation, variable.left, variable.right);
  }
  /// The same for several, which is faster than one by one.
  void reconstruct_deviations(std::span<const FaceVariable* const> variables) const {
    const auto all = [&](auto line) {
      with_widest_vectors([line, variables, length = count] {
        for (const FaceVariable* variable : variables) {
          each(length, [&line, &cells = variable->deviation, left = variable->left,
                        right = variable->right](int i) {
            const auto sides = line.sides(cells, i);
            left[i] = sides[0];
            right[i] = sides[1];
          });
        }
      });
    };
    if (jump_weights.size() == 2) {
      all(WeightedJumps<4>(jump_weights));
    } else if (jump_weights.size() == 4) {
      all(WeightedJumps<6>(jump_weights));
    } else {
      for (const FaceVariable* variable : variables) {
        reconstruct_deviation(*variable);
      }
    }
  }
  /// Reconstructs the sum of background and deviation, as an ordinary code does.
  void reconstruct_total(const FaceVariable& variable) const {
    reconstruction->reconstruct(count, totals(variable), variable.left, variable.right);
  }
  /// The sum of background and deviation in each cell, less the face's background. Uses `scratch`.
  [[nodiscard]] Stencil totals(const FaceVariable& variable) const {
    return stencil_from([&](int k) {
      return
          [cell = variable.background[k], face = variable.face_background,
           deviation = variable.deviation[k]](int i) { return (cell[i] - face[i]) + deviation[i]; };
    });
  }
  /// Reconstructs the velocity as `reconstruct_total` does, but sooner for a background at rest.
  void reconstruct_total_velocity() const {
    for (int d = 0; d < dimension; ++d) {
      background_moves ? reconstruct_total(velocity[d]) : reconstruct_deviation(velocity[d]);
    }
  }
  /// Reconstructs anything else: `row(k)` gives a function of i, the values in stencil row k.
  /// Uses `scratch`.
  template <class Row>
  void reconstruct_from(Out left, Out right, const Row& row) const {
    reconstruction->reconstruct(count, stencil_from(row), left, right);
  }
  /// The stencil that `reconstruct_from` works on.
  template <class Row>
  [[nodiscard]] Stencil stencil_from(const Row& row) const {
    Stencil values{};
    std::copy(scratch.begin(), scratch.begin() + stencil_size, values.begin());
    detail::fill_rows(count, {scratch.data(), static_cast<std::size_t>(stencil_size)}, row);
    return values;
  }
};

/// A row of cells, for gravity to act on.
struct BalanceCells {
  const CellRow& cells;
  /// The potential's gradient, summed over the cell's faces; cm/s^2.
  std::array<In, 3> potential_gradient;
  /// To fill, for the first `cells.dimension` components: gravity less the part of the pressure
  /// gradient that fluxes leave out, which is `cells.background.pressure_gradient`; dyn/cm^3.
  std::array<Out, 3> force;
  /// The rows of `WellBalance::cell_coefficients`.
  std::span<const In> coefficients = {};

  /// Fills `force`: `component(d)` gives a function of i, the values of component d.
  template <class Component>
  void set_force(const Component& component) const {
    detail::fill_rows(cells.count, {force.data(), static_cast<std::size_t>(cells.dimension)},
                      component);
  }
  /// The force when the background's weight is taken to cancel its pressure gradient exactly.
  void set_buoyancy() const {
    set_force([&](int d) {
      return [density = cells.deviation.density, gravity = cells.background.gravity[d]](int i) {
        return density[i] * gravity[i];
      };
    });
  }
};

/// The background along the vertical axis, from the bottom up.
struct BalanceColumn {
  std::span<const double> density;
  std::span<const double> pressure;
  std::span<const double> gamma1;
  std::span<const double> potential;
  std::span<const double> face_potential;  ///< one more than there are cells
  /// To fill; both arrive as zeros.
  std::span<double> density_deviation;
  std::span<double> pressure_deviation;
};

/// The initial state of a 1D run, from the bottom up.
struct CarriedColumn {
  std::span<const double> density_deviation;
  std::span<const double> potential;
  std::span<const double> face_potential;  ///< one more than there are cells
  std::span<double> carried;               ///< to fill with the deviation; arrives as zeros
};

/// What a method needs and does. The framework refuses a case that lacks what is needed.
struct BalanceTraits {
  bool needs_pressure_reconstruction = false;
  bool needs_background_at_rest = false;
  bool needs_one_dimension = false;
  bool needs_uniform_gravity = false;
  /// The background, with whatever `settle` adds, stays at rest. `poise verify` checks the claim.
  bool keeps_equilibrium = true;
  /// The method fills the flux pressures of BalanceFaces.
  bool modifies_pressure = false;
  /// The fluxes of a moving background are taken off, so that it stays as it is.
  bool subtracts_background_fluxes = false;
  /// The name of a field that the method has advected with the flow, if any.
  std::string carried_field = {};
  /// The method fills the energy flux of BalanceFaces, which is added to the flux's.
  bool adds_energy_flux = false;
  /// The method has an `enthalpy_slope` and an `enthalpy_shift`.
  bool straightens_enthalpy = false;
  /// Its coefficients are worked out again as convection mixes the background away.
  bool follows_mixing = false;
  /// No wave grows about a stable background, with any flux that does not create energy itself.
  /// `poise verify` checks the claim.
  bool energy_stable = false;
  /// The method balances the composition too: a limiter of the species moves no buoyancy, and
  /// leaves the background's composition at rest. If unset, it does so if it is `energy_stable`.
  std::optional<bool> balances_species = {};
  /// `BalanceFaces::walls` names curved walls too. That can make false modes of a stable layer 40
  /// times faster, so if unset, it does only unless the method `keeps_equilibrium`.
  std::optional<bool> continues_past_curved_walls = {};
  /// The method takes `BalanceFaces::heads` into the flux's pressures, as it does the pressure's
  /// own jumps. If not, Poise reconstructs them and adds them.
  bool carries_heads = false;
};

class WellBalance : public Plugin {
 public:
  static constexpr const char* kind = "wellbalance";

  [[nodiscard]] virtual BalanceTraits traits() const { return {}; }
  /// Fills both sides of the density, the thermal variable, the velocity and any carried field.
  virtual void reconstruct(const BalanceFaces& faces) const = 0;
  /// Fills the force. Gravity does no work here, as the potential is part of the energy.
  virtual void gravity(const BalanceCells& batch) const = 0;

  /// The background of the carried field.
  [[nodiscard]] virtual double carried_background(const Background& /*background*/) const {
    return 0;
  }
  /// The carried field's initial deviation in 1D. In 2D and 3D it starts with none.
  virtual void start_carried(const CarriedColumn& /*column*/) const {}
  /// For a method that keeps an equilibrium of its own: how that differs from the background. It
  /// is added to the initial state on grids that have a vertical axis.
  virtual void settle(const BalanceColumn& /*column*/) const {}

  /// The EnthalpyLine on which the method puts a cell: first all the slopes, and then the shifts.
  /// The framework shifts the centre's enthalpy, and that of faces at the centre's potential.
  /// Density and pressure stay as they are.
  [[nodiscard]] virtual double enthalpy_slope(const BackgroundVolume& /*cell*/) const { return 0; }
  [[nodiscard]] virtual double enthalpy_shift(const BackgroundVolume& /*cell*/) const { return 0; }
  /// Whatever depends on the background alone, worked out once and handed back a row at a time.
  /// The number of values is the same everywhere.
  [[nodiscard]] virtual std::vector<double> cell_coefficients(
      const BackgroundVolume& /*cell*/) const {
    return {};
  }
  [[nodiscard]] virtual std::vector<double> face_coefficients(
      const BackgroundStencil& /*stencil*/) const {
    return {};
  }
};

}  // namespace poise
