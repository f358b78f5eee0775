// The fluxes of all fields through a row of faces, per area.
#pragma once

#include "hydro/face_physics.hpp"
#include "hydro/face_sources.hpp"
#include "hydro/face_states.hpp"
#include "hydro/terms.hpp"

namespace poise {

class FaceFluxes {
 public:
  /// Called on all ranks.
  FaceFluxes(const Model& model, const Primitives& primitives, const MethodTables& tables);

  /// Must come before any `compute` that includes sources or physics. Called on all ranks.
  void add_sources(const Primitives& primitives) {
    sources_.emplace(*model_, primitives);
    physics_.emplace(*model_, primitives);
  }

  /// The first half of the work on a row of faces.
  void reconstruct(int axis, const Index& start, const Terms& terms, FaultWatch& watch) {
    watch.enter_row(start);
    states_.compute(axis, start, face_count(axis), terms, watch);
  }
  /// The second half. Fills one row of `out` for each field of Layout. The heat leaves out the mass
  /// flux times the face's background value. A scalar's row holds the upwind side's excess over
  /// that background.
  void compute(double time, int axis, const Index& start, const Terms& terms, Rows& out,
               FaultWatch& watch);

  /// Both halves, for the two faces round the axis of a row of axisymmetric cells. They leave out
  /// what the gas carries of energy and scalars, which is the same in both.
  void compute_round(double time, const Index& start, const Terms& terms, Rows& lower, Rows& upper,
                     FaultWatch& watch);
  /// What has come in through walls since the last call, in all rows so far; erg/s.
  double take_wall_power() { return sources_ ? std::exchange(sources_->wall_power, 0) : 0; }

  /// Of the last row.
  [[nodiscard]] const FaceStates& states() const { return states_; }
  /// Adds what the sources alone carry through the last row. `momentum` may hold nulls.
  void add_from_sources(double time, int axis, const Index& start,
                        const std::array<Out, 3>& momentum, Out energy, FaultWatch& watch) {
    sources_.value().add(time, axis, start, momentum, energy, watch);
  }

 private:
  [[nodiscard]] int face_count(int axis) const {
    return round_up(model_->layout.width + (axis == 0 && !wraps_ ? 1 : 0));
  }
  /// The row that holds component d of a vector in a face's frame. Between aligned faces, turning
  /// a vector only reorders its components.
  [[nodiscard]] int component(int axis, int d) const;
  void turn_to_faces(int axis, const Index& start, const FluxFaces& batch);
  void turn_to_cartesian(int axis, const Index& start, int count, Rows& out) const;
  /// Adds the physics' and the sources' parts at one of those faces.
  void add_round(double time, const Index& start, int side, const Terms& terms, Rows& out,
                 FaultWatch& watch);
  /// Adds the balancing method's flux of energy, and picks the scalars' upwind sides.
  void finish(int count, Rows& out) const;

  const Model* model_;
  const Primitives* primitives_;
  bool wraps_;  ///< a row's last face is the same as its first
  FaceStates states_;
  std::optional<FaceSources> sources_;
  std::optional<FacePhysics> physics_;
  std::array<std::optional<RowTable>, 3> floor_;
  Rows turned_;
  std::array<FluxFaces, 3> batches_{};  ///< by axis
};

}  // namespace poise
