// In the InnerLayers a stage is U - a J U = F (B + a (R(U) - J U)), where F takes out the short
// waves. Sound and all else that is stiff lie in J, so only advection is filtered, the pressure
// still has the last word, and P needs no change.
#pragma once

#include "hydro/centre_filter.hpp"
#include "solver/inner_jacobian.hpp"

namespace poise {

/// All functions are called on all ranks.
class CentreStage {
 public:
  CentreStage(Linearization& jacobian, const WaveVariables& variables);

  /// Turns the plain defect, U - B - a R(U), into that of this equation.
  void correct(In state, double a, Out defect);

 private:
  const Model* model_;
  InnerJacobian jacobian_;
  std::optional<CentreFilter> filter_;
  AlignedDoubles row_;
};

}  // namespace poise
