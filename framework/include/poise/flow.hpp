// The state of a run, as plugins see it.
#pragma once

#include <array>
#include <cmath>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "poise/simd.hpp"
#include "poise/vector.hpp"

namespace poise {

/// A row of cells. Vectors have Cartesian components, which are zero beyond `dimension`.
struct CellRow {
  struct Reference {
    In density;
    In pressure;
    In temperature;
    In gamma1;
    In buoyancy_frequency_squared;  ///< N^2 in 1/s^2; positive is stable
    std::array<In, 3> velocity;
    std::array<In, 3> gravity;
    /// The background's pressure gradient, summed over the cell's faces; dyn/cm^3.
    std::array<In, 3> pressure_gradient;
    std::span<const In> species;
  };
  struct Deviation {
    In density;
    In pressure;
    In temperature;  ///< for sources and balancing methods, null unless they ask for it
    std::array<In, 3> velocity;
    std::span<const In> species;
  };

  int count;
  int dimension;
  std::array<In, 3> position;
  std::array<In, 3> up;
  In height;
  In thickness;  ///< the range of heights that the cell covers
  In volume;
  Reference background;
  Deviation deviation;

  [[nodiscard]] double density(int i) const { return background.density[i] + deviation.density[i]; }
  [[nodiscard]] double pressure(int i) const {
    return background.pressure[i] + deviation.pressure[i];
  }
  [[nodiscard]] Vec3 velocity(int i) const {
    return at(background.velocity, i) + at(deviation.velocity, i);
  }
  /// The relative deviation of p/rho^Gamma1, the entropy of an ideal gas.
  [[nodiscard]] double entropy_deviation(int i) const {
    return std::expm1(std::log1p(deviation.pressure[i] / background.pressure[i]) -
                      background.gamma1[i] *
                          std::log1p(deviation.density[i] / background.density[i]));
  }
  [[nodiscard]] static Vec3 at(const std::array<In, 3>& rows, int i) {
    return {rows[0][i], rows[1][i], rows[2][i]};
  }
};

/// A row of cells between steps, when there is time to work out more.
struct FlowRow : CellRow {
  In sound_speed;

  [[nodiscard]] double mach(int i) const { return norm(velocity(i)) / sound_speed[i]; }
};

/// This rank's part of the grid. All ranks must call `sum` and `max` alike.
class Flow {
 public:
  virtual ~Flow() = default;

  [[nodiscard]] virtual double time() const = 0;
  [[nodiscard]] virtual int rows() const = 0;
  /// Valid until the next call.
  [[nodiscard]] virtual FlowRow row(int index) const = 0;
  /// Replace each value by its sum, or its maximum, over all ranks.
  virtual void sum(std::span<double> values) const = 0;
  virtual void max(std::span<double> values) const = 0;
  /// The total energy of the whole grid less that of the problem's background, with all its
  /// digits; erg. All ranks must call it alike.
  [[nodiscard]] virtual double excess_energy() const = 0;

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
