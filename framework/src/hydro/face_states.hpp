// The two sides of a row of faces: reconstructed by the balancing method, and completed by the
// equation of state.
#pragma once

#include "hydro/primitives.hpp"

namespace poise {

class FaceStates {
 public:
  struct Side {
    Out density;
    Out pressure;
    Out temperature;
    Out flux_pressure;  ///< the same row as `pressure`, unless the method modifies it
    Out enthalpy;       ///< with the kinetic energy
    Out sound_speed;
    Out ions;
    Out electrons;
    std::array<Out, 3> velocity;  ///< Cartesian, with the background's
    std::vector<Out> scalars;
  };

  FaceStates(const Model& model, const Primitives& primitives);

  /// `count` may run past the row's end, to whole vectors.
  void compute(int axis, const Index& start, int count, FaultWatch& watch);

  /// Left and right, as excesses over the face's background.
  std::array<Side, 2> sides;

 private:
  void point_at(int axis, const Index& start, int count);
  [[nodiscard]] Stencil deviations(int field) const;
  void reconstruct_species(const StratumRow& face);
  void complete(const StratumRow& face, const Side& side) const;

  const Model* model_;
  const Primitives* primitives_;
  Rows rows_;
  BalanceFaces batch_{};
  /// The stencil's cells: their first primitive field, their scalars' backgrounds, and how far
  /// along those rows they begin.
  Stencil cells_{};
  std::array<std::span<const In>, std::tuple_size_v<Stencil>> scalar_backgrounds_{};
  std::array<int, std::tuple_size_v<Stencil>> along_{};
};

}  // namespace poise
