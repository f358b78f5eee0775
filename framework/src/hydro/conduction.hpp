// The energy fluxes that sources add at faces, and the temperature gradients that they need.
#pragma once

#include "hydro/primitives.hpp"

namespace poise {

class Conduction {
 public:
  /// Called on all ranks.
  Conduction(const Model& model, const Primitives& primitives);

  /// Whether any source acts on faces. On a skewed grid its gradients need ghosts in the corners.
  [[nodiscard]] static bool wanted(const Model& model);

  void add(double time, int axis, const Index& start, Out energy_flux, FaultWatch& watch);

 private:
  struct FaceSource {
    const Chosen<Source>* source;
    std::array<RowTable, 3> coefficients;
  };

  /// `row_at(cell)` is the address of a cell's value.
  template <class RowAt>
  void normal_gradient(int axis, const Index& start, const RowAt& row_at, Out gradient) const;

  const Model* model_;
  const Primitives* primitives_;
  std::vector<FaceSource> sources_;
  std::array<RowTable, 3> weights_;
  Rows gradients_;
};

}  // namespace poise
