// A background that follows the star: it takes up the mean flow, and tells the balancing method how
// far convection has mixed it away.
#pragma once

#include "background/saved_state.hpp"
#include "hydro/flow_view.hpp"

namespace poise {

/// All functions are called on all ranks.
struct Following {
  BackgroundShift shift;
  double shifted_energy = 0;  ///< what the background has taken up
  std::vector<double> mixed;  ///< by layer, as the balancing method last saw it; or empty

  /// A model with that shift, against which `state` is then expressed.
  std::unique_ptr<Model> take_up(const Model& model, const BackgroundShift& further, Out state);
  /// Whether `mixed` has changed.
  bool follow_mixing(const Model& model, const Flow& flow);

  void serialize(const Archive& archive);
};

}  // namespace poise
