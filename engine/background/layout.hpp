// The unknowns, and their order in a state vector.
#pragma once

#include "mesh/block.hpp"
#include "mesh/dimension.hpp"

namespace poise {

/// A state vector holds, for each row of cells, one run of values per field. With primes for
/// deviations from the background, the fields are
///   density    rho'
///   momentum   (rho v)', Cartesian components
///   heat       E' - h0 rho' + sum of kappa rho X', to first order rho0 T0 s'
///   stiff      the physics' stiff fields
///   scalars    rho X': the balancing method's carried field if it has one, then the species
///   slow       the physics' slow fields.
/// h0 is the background's total enthalpy. kappa is the heat that would raise the pressure as much
/// as a species does; with it, all buoyancy lies in the first fields and species are not stiff.
struct Layout {
  int dimension;
  int width;  ///< cells in a row
  int rows;
  int carried;  ///< 0 or 1
  int species;
  int stiff = 0;
  int slow = 0;

  static constexpr int density = 0;
  static constexpr int momentum = 1;
  [[nodiscard]] int heat() const { return dimension + 1; }
  [[nodiscard]] int first_scalar() const { return dimension + 2 + stiff; }
  [[nodiscard]] int scalars() const { return carried + species; }
  /// The fields before the species, which the preconditioner treats.
  [[nodiscard]] int stiff_fields() const { return first_scalar() + carried; }
  [[nodiscard]] int first_slow() const { return first_scalar() + scalars(); }
  [[nodiscard]] int fields() const { return first_slow() + slow; }
  /// Those that it leaves alone.
  [[nodiscard]] int other_fields() const { return species + slow; }

  [[nodiscard]] std::size_t at(int row, int field) const {
    return (static_cast<std::size_t>(row) * fields() + field) * width;
  }
  [[nodiscard]] std::size_t size() const { return at(rows, 0); }
};

}  // namespace poise
