// A field describes itself. Ghost cells, the solver's norm, the Jacobian's probes, the filter at
// the poles, checkpoints, `--from` and the outputs all follow from that.
#pragma once

#include <array>
#include <string>

#include "poise/errors.hpp"

namespace poise {

/// One value or one vector in each cell. A conserved field is an amount per volume.
struct Field {
  enum class Role {
    slow,     ///< the integrator advances it, and its terms are no faster than the step
    stiff,    ///< the same, but the preconditioner treats it together with the flow
    derived,  ///< `Physics::derive` works it out from each state; the preconditioner ignores it
    kept,     ///< it changes only round a step, and has no ghost cells
  };
  /// What lies behind a wall. An even field is the mirror image, which reverses a vector's normal
  /// component, as it does the velocity's. An odd one is minus that.
  enum class Mirror { even, odd };

  std::string name;   ///< letters, digits and _; outputs add _x, _y and _z for a vector
  std::string units;  ///< cgs, such as "g/cm^3"; "1" for a pure number
  Role role = Role::slow;
  /// A vector has Cartesian components, as many as the grid has dimensions.
  bool vector = false;
  /// A value that counts as large, as Mach 1 does for the velocity. The solver measures errors
  /// against the field's largest value, but not against what is only rounding of this.
  double scale = 1;
  /// By axis, then lower and upper end.
  std::array<std::array<Mirror, 2>, 3> walls{};
  bool shown = true;  ///< in snapshots and probes
  /// One derived scalar of a run may be a head h, in erg/g. Along each of the grid's `axes`, the
  /// flux then gets rho0 h with the pressure, so that the two can cancel exactly. That is the force
  /// -grad(rho0 h); it leaves the total energy alone.
  bool head = false;
  /// A kept field that the physics advances itself, round the step, so that it is part of the
  /// state. `--from` carries it over, and `poise stability` follows it.
  bool advanced = false;

  [[nodiscard]] bool evolves() const { return role == Role::slow || role == Role::stiff; }
};

/// A StateError at one place of a row, so that the message can name the cell.
struct __attribute__((visibility("default"))) PointError : StateError {
  PointError(int index, const std::string& message) : StateError(message), point(index) {}
  int point;
};

}  // namespace poise
