// How stable the horizontal mean is, beside the background. Called on all ranks.
#pragma once

#include "hydro/flow_view.hpp"

namespace poise {

/// From each layer to the next: the rise of ln p/Gamma1 - ln rho, which is N^2/g times the
/// distance.
struct MeanStratification {
  MeanStratification(const Model& model, const Flow& flow);

  std::vector<double> background;  ///< exactly zero between neutral layers
  std::vector<double> deviation;   ///< what the mean deviations add

  /// BackgroundCell::mixed for each layer. One that still has a stable side is not mixed.
  [[nodiscard]] std::vector<double> mixed() const;
};

}  // namespace poise
