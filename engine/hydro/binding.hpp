// The energy that physics keeps in the gas as a whole, outside the state.
#pragma once

#include "background/model.hpp"

namespace poise {

inline bool binds(const Equations& equations) {
  return std::ranges::any_of(equations.physics,
                             [](const auto& one) { return one->traits().binds; });
}

/// Of the state that was last loaded, erg. Called on all ranks.
inline double binding_energy(const Model& model) {
  double sum = 0;
  for (const Chosen<Physics>& physics : model.equations.physics) {
    sum += physics->traits().binds ? physics->binding_energy() : 0;
  }
  return binds(model.equations) ? model.mesh.ranks.sum(sum) : 0;
}

inline double kept_energy(const Equations& equations) {
  double sum = 0;
  for (const Chosen<Physics>& physics : equations.physics) {
    sum += physics->kept_energy();
  }
  return sum;
}

}  // namespace poise
