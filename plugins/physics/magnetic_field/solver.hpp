// Resistivity, the filters at the poles and the centre, and the field beyond an insulator. A field
// without divergence is the sum of a poloidal part, a toroidal one, and at most two that are level,
// and each horizontal wave of those is on its own. Results are vector potentials, so no error of
// this solver can make a monopole.
#pragma once

#include "waves.hpp"

namespace magnetic {

/// All functions are called on all ranks. The mesh and the neighbours must outlive it.
class Solver {
 public:
  Solver(const Mesh& mesh, Neighbours& neighbours, const Limits& limits);

  /// Column::solve for a whole change of the field, on the bounding faces. It gets its ghosts.
  void project(Arrays& change, double spread, Arrays& potential);
  /// What has to be added to that if the change has a divergence, for it to be the nearest.
  void clean(const Arrays& change, Arrays& potential);
  /// Adds the field beyond the insulators to the currents in them, and returns this rank's part of
  /// its energy.
  double add_outside(const Arrays& field, Arrays& current);

 private:
  void load_flux(const Array& vertical);
  void solve_poloidal(double spread, bool weighed, Arrays& potential);
  void add_level(int axis, const Arrays& change, double spread, Arrays& potential);
  /// Adds a factor times the scalar's horizontal differences to the edges, turned by a right angle.
  void add_differences(const Row& row, int axis, const Measure::Line& factor, Arrays& edges) const;

  const Mesh* mesh_;
  Neighbours* neighbours_;
  Waves poloidal_;
  std::optional<Waves> toroidal_;
  Column level_;
  std::vector<int> level_axes_;  ///< of the potentials of level fields
  Measure layer_area_;           ///< at unit width
  Measure per_toroidal_;
  std::array<Measure, 3> links_;
  Array scalar_;
};

}  // namespace magnetic
