// All that works on one rank's part of the field.
#pragma once

#include "poles.hpp"
#include "rows.hpp"
#include "solver.hpp"

namespace magnetic {

/// All functions are called on all ranks. The shape and the reconstruction must outlive it.
class Workshop {
 public:
  Workshop(const Shape& shape, const poise::Reconstruction& reconstruction,
           const poise::PhysicsState& state);
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;

  const Mesh mesh;
  const Rows rows;
  const Limits limits;
  Neighbours neighbours;
  Induction induction;

  /// It is built when it is first needed.
  [[nodiscard]] Solver& solver();
  [[nodiscard]] State new_state() const {
    return {mesh.arrays(mesh.face_axes), mesh.arrays(mesh.edge_axes)};
  }
  [[nodiscard]] Gas new_gas() const { return {mesh.arrays(mesh.face_axes), mesh.array()}; }

  /// From the owned faces, the rest of a state. Returns this rank's part of the energy beyond the
  /// insulators.
  double complete(State& state);
  void complete(Gas& gas);
  /// As Induction's, with what the centre needs. The gas is left as it was.
  void find_gain(const State& state, Gas& gas, Induction::Stage stage, Arrays& gain, Arrays* ideal);
  void find_force(const State& state, Arrays& force);
  /// `to` is `from` less the potential that a current dissipates in the time `spread`/eta.
  void resist(const Arrays& from, const Arrays& current, double spread, Arrays& to) const;
  /// The rms of a complete field's divergence times a cell's size, over the field's own rms: as the
  /// scheme has it, and by central differences of the cells' values.
  [[nodiscard]] std::array<double, 2> divergence(const Arrays& field);

 private:
  /// Whether this rank has the innermost layer round a centre, or has it among so many ghosts.
  [[nodiscard]] bool sees_centre(int ghosts) const {
    return has_centre() && mesh.lattice.offset[0] <= ghosts;
  }
  [[nodiscard]] bool has_centre() const {
    return mesh.shape.axes[0].ends[0] == End::pole && mesh.lattice.cells[0] >= 3;
  }

  Poles poles_;
  std::optional<Solver> solver_;
};

}  // namespace magnetic
