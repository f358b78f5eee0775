// The fluxes of energy and momentum that sources add at faces, and what walls make of them.
#pragma once

#include "hydro/face_gradients.hpp"

namespace poise {

class FaceSources {
 public:
  /// Called on all ranks.
  FaceSources(const Model& model, const Primitives& primitives);

  /// Whether any source or physics acts on gradients at faces.
  [[nodiscard]] static bool wanted(const Model& model);
  /// Whether their gradients reach diagonal neighbours, as those of stress always do.
  [[nodiscard]] static bool need_corners(const Model& model);

  /// Adds to the fluxes through a row of faces. `momentum` may hold nulls.
  void add(double time, int axis, const Index& start, const std::array<Out, 3>& momentum,
           Out energy, FaultWatch& watch);
  [[nodiscard]] bool gives_stress() const { return velocity_.has_value(); }

  double wall_power = 0;  ///< `add` adds what comes in through walls, erg/s

 private:
  struct FaceSource {
    const Chosen<Source>* source;
    std::array<RowTable, 3> coefficients;
  };

  void apply_wall(const WallSettings& wall, int end, int i, const SourceFaces& batch) const;

  const Model* model_;
  std::vector<FaceSource> sources_;
  std::optional<ThermalGradients> temperature_;
  std::optional<VelocityGradients> velocity_;
  bool acts_ = false;
  Rows fluxes_;  ///< of energy, and then of momentum
};

}  // namespace poise
