// The fluxes that physics adds at faces.
#pragma once

#include "hydro/face_gradients.hpp"
#include "hydro/face_states.hpp"

namespace poise {

class FacePhysics {
 public:
  /// Called on all ranks.
  FacePhysics(const Model& model, const Primitives& primitives);

  [[nodiscard]] bool acts() const { return !entries_.empty(); }
  /// Adds to the first `count` of the fluxes that FaceFluxes has found from the `states`.
  void add(double time, int axis, const Index& start, int count, const FaceStates& states,
           Rows& fluxes, FaultWatch& watch);

 private:
  enum Part { left, right, gradient, parts };
  struct Entry {
    std::size_t physics;
    bool needs_gradients;
    std::array<RowTable, 3> coefficients;
    Rows values;
    std::array<std::vector<In>, parts> rows;
  };

  void prepare(Entry& entry, int axis, const Index& start, int count) const;

  const Model* model_;
  const Primitives* primitives_;
  std::optional<NormalGradients> gradients_;
  std::vector<Entry> entries_;
  std::vector<Out> fluxes_;
};

}  // namespace poise
