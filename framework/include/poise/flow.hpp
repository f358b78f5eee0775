// The state of a run, as plugins see it.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "poise/simd.hpp"
#include "poise/vector.hpp"

namespace poise {

/// The vector at place i of three rows of components.
[[nodiscard]] inline Vec3 vector_at(const std::array<In, 3>& rows, int i) {
  return {rows[0][i], rows[1][i], rows[2][i]};
}

/// A row of `count` cells, valid only during the call that brings it. Vectors have Cartesian
/// components, which are zero beyond `dimension`.
struct CellRow {
  struct BackgroundRows {
    In density;      ///< g/cm^3
    In pressure;     ///< erg/cm^3
    In temperature;  ///< K
    In gamma1;
    In buoyancy_frequency_squared;  ///< N^2 in 1/s^2; positive is stable
    std::array<In, 3> velocity;     ///< cm/s
    std::array<In, 3> gravity;      ///< cm/s^2
    /// The background's pressure gradient, summed over the cell's faces; dyn/cm^3.
    std::array<In, 3> pressure_gradient;
    std::span<const In> species;  ///< the problem's, then those that the case adds
  };
  /// The state less the background.
  struct DeviationRows {
    In density;
    In pressure;
    In temperature;  ///< always in a FlowRow; otherwise null unless a source needs it
    std::array<In, 3> velocity;
    std::span<const In> species;
  };

  int count;
  int dimension;
  std::array<In, 3> position;  ///< cm
  std::array<In, 3> up;        ///< the unit vector along which the height grows
  In height;                   ///< cm
  In thickness;                ///< the range of heights that the cell covers, cm
  In volume;                   ///< in cm to the power `dimension`
  BackgroundRows background;
  DeviationRows deviation;

  [[nodiscard]] double density(int i) const { return background.density[i] + deviation.density[i]; }
  [[nodiscard]] double pressure(int i) const {
    return background.pressure[i] + deviation.pressure[i];
  }
  [[nodiscard]] Vec3 velocity(int i) const {
    return vector_at(background.velocity, i) + vector_at(deviation.velocity, i);
  }
  /// The relative deviation of p/rho^Gamma1, the entropy of an ideal gas.
  [[nodiscard]] double entropy_deviation(int i) const {
    return std::expm1(std::log1p(deviation.pressure[i] / background.pressure[i]) -
                      background.gamma1[i] *
                          std::log1p(deviation.density[i] / background.density[i]));
  }
};

/// A row of cells between steps, when there is time to work out more.
struct FlowRow : CellRow {
  In sound_speed;  ///< cm/s
  /// What the network released in the last step, less neutrinos; erg/(cm^3 s). Zero without one.
  In nuclear_heating = nullptr;

  [[nodiscard]] double mach(int i) const { return norm(velocity(i)) / sound_speed[i]; }
};

/// What heats the layers, apart from the flow; erg/s. There is one more boundary than layers.
struct HeatBudget {
  std::vector<double> boundaries;  ///< their heights, cm
  std::vector<double> conducted;   ///< upward through each, walls included
  std::vector<double> heating;     ///< of each layer, by the sources
};

/// This rank's part of the grid. All ranks must call `sum` and `max` alike.
class Flow {
 public:
  virtual ~Flow() = default;

  [[nodiscard]] virtual double time() const = 0;  ///< s
  [[nodiscard]] virtual int rows() const = 0;
  /// Valid until the next call.
  [[nodiscard]] virtual FlowRow row(int index) const = 0;
  /// Replace each value by its sum, or its maximum, over all ranks.
  virtual void sum(std::span<double> values) const = 0;
  virtual void max(std::span<double> values) const = 0;
  /// The total energy of the whole grid less that of the problem's background, with all its
  /// digits; erg. All ranks must call it alike.
  [[nodiscard]] virtual double excess_energy() const = 0;
  /// The heat that the network has released on the whole grid so far, less neutrinos; erg.
  [[nodiscard]] virtual double nuclear_energy() const { return 0; }
  /// A row of a field that physics has declared, by its name in the outputs; null if there is none.
  [[nodiscard]] virtual In field(const std::string& /*name*/, int /*row*/) const { return nullptr; }

  /// The angular velocity of the frame, rad/s.
  [[nodiscard]] virtual Vec3 frame_rotation() const { return {}; }
  /// On a grid that turns about the z axis, as polar and spherical ones do, the rows of one
  /// colatitude form rings, cell by cell. This numbers this rank's from zero; elsewhere it is
  /// empty.
  [[nodiscard]] virtual std::optional<int> ring(int /*row*/) const { return std::nullopt; }
  /// Replaces each value by its sum over the ranks that share this one's rings.
  virtual void sum_round_rings(std::span<double> /*values*/) const {}

  /// For sharing out work that belongs to no cells.
  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int rank_count() const { return 1; }

  /// The energy that has come in through walls so far, less what has left; erg.
  [[nodiscard]] virtual double wall_heat() const { return 0; }
  /// It takes as long as two residuals. All ranks must call it alike.
  [[nodiscard]] virtual std::optional<HeatBudget> heat_budget() const { return std::nullopt; }

  /// Calls `visit(row, i)` for each of this rank's cells.
  template <class Visit>
  void for_each_cell(Visit&& visit) const {
    for (int index = 0; index < rows(); ++index) {
      const FlowRow cells = row(index);
      for (int i = 0; i < cells.count; ++i) {
        visit(cells, i);
      }
    }
  }
};

/// Named numbers, in order.
using Figures = std::vector<std::pair<std::string, double>>;

/// What problems and sources share: they may follow the run, and keep state between steps.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Called on all ranks for the initial state, and after each accepted step. Nothing else may
  /// change the plugin's state during a run.
  virtual void observe(const Flow& /*flow*/) {}
  /// The members that `observe` changes, which are the same on all ranks. Checkpoints save and
  /// restore them.
  [[nodiscard]] virtual std::vector<double*> memory() { return {}; }
};

}  // namespace poise
