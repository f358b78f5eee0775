// The background on one rank's cells and faces, tabulated by rows.
#pragma once

#include "background/background_field.hpp"
#include "background/domain.hpp"
#include "background/turning.hpp"

namespace poise {

/// The background at a cell centre or a face.
template <class T>
struct ReferenceValues {
  T density;
  T pressure;
  T temperature;
  T gamma1;
  T gruneisen;
  T total_enthalpy;  ///< less `Equilibrium::enthalpy_offset`
  T potential;
  std::array<T, 3> velocity;
  T ion_heat;
  T electron_heat;
  /// The balancing method's EnthalpyLine. `total_enthalpy` includes the shift.
  T enthalpy_shift;
  T enthalpy_slope;
};

/// It has a table of its own, as on round grids nothing else differs from row to row.
template <class T>
struct Gravity {
  std::array<T, 3> vector;
};

/// What a cell's background gives together with that of its faces.
template <class T>
struct CellBalance {
  std::array<T, 3> pressure_gradient;
  std::array<T, 3> potential_gradient;
  T buoyancy_frequency_squared;
  T energy;  ///< total, per volume
};

/// The N^2 that rounding may feign, since N^2 is g/thickness times a relative difference.
inline double buoyancy_rounding(double gravity, double thickness) {
  return 1e-12 * std::abs(gravity) / thickness;
}

/// A row of the background.
struct ReferenceRow {
  const ReferenceValues<In>& values;
  std::span<const In> scalars;       ///< in the order of Layout
  std::span<const In> coefficients;  ///< of the thermodynamics
  /// The scalars and then the coefficients, if the background is the same all along the row.
  In constants;

  const ReferenceValues<In>* operator->() const { return &values; }
  [[nodiscard]] ThermoRow thermo(int count, In density, In ions, In electrons) const {
    return {count,
            values.density,
            values.pressure,
            values.temperature,
            coefficients,
            density,
            ions,
            electrons,
            constants != nullptr ? constants + scalars.size() : nullptr};
  }
};

/// How much of 1/abar and of zbar/abar a unit of a scalar brings; zero unless it is a mass
/// fraction.
struct Particles {
  double ions = 0;
  double electrons = 0;
};

class Equilibrium : public Domain {
 public:
  /// Called on all ranks. Throws InputError on all of them if the case cannot work.
  Equilibrium(const Equations& equations, const Communicator& ranks, BackgroundShift shift);

  const BackgroundField background;
  const Turning turning;
  std::vector<Particles> particles;  ///< for each scalar
  bool background_moves = false;
  /// Whether the pressure at a given density and energy depends on the composition.
  bool composition_matters = false;
  /// The constant that `ReferenceValues::total_enthalpy` leaves out.
  double enthalpy_offset = 0;

  /// The row that holds a cell, or with an axis a face. Ghosts have one too.
  [[nodiscard]] ReferenceRow reference(const Index& index, int axis = centre) const {
    return reference(block.padded_row(index), axis);
  }
  /// The same by the number of a padded row. Equal rows give the same `values`.
  [[nodiscard]] ReferenceRow reference(int row, int axis) const {
    const NamedRows<ReferenceValues>& table = references_[axis + 1];
    const std::span<const In> extras = table.extras(row);
    return {table[row], extras.first(layout.scalars()), extras.subspan(layout.scalars()),
            table.constant_extras(row)};
  }
  [[nodiscard]] const std::array<In, 3>& gravity(const Index& cell) const {
    return gravity_[block.padded_row(cell)].vector;
  }
  [[nodiscard]] const CellBalance<In>& balance(const Index& cell) const {
    return balance_[block.padded_row(cell)];
  }
  /// kappa of Layout, for one scalar in one cell.
  [[nodiscard]] static double scalar_heat(const ReferenceValues<In>& row, int i,
                                          const Particles& scalar) {
    return row.ion_heat[i] * scalar.ions + row.electron_heat[i] * scalar.electrons;
  }
  /// From a cell's centre to one of its faces.
  [[nodiscard]] BackgroundStep step(const Index& cell, const Index& face, int axis) const;

 protected:
  /// Puts each cell on its EnthalpyLine, whose shift and slope are the two fields.
  void straighten_enthalpy(const PaddedFields& lines);

 private:
  [[nodiscard]] Background background_at(const Index& global, int axis) const;
  [[nodiscard]] ReferenceValues<double> reference_of(const Background& here,
                                                     const WellBalance& method,
                                                     std::vector<double>& extras);
  [[nodiscard]] CellBalance<double> balance_at(const Index& cell) const;
  /// The cells, or the faces between the cells of every stencil.
  [[nodiscard]] Box extent(int axis) const;

  std::array<NamedRows<ReferenceValues>, 4> references_;  ///< cells, then the faces of each axis
  NamedRows<Gravity> gravity_;
  NamedRows<CellBalance> balance_;
};

}  // namespace poise
