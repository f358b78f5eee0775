// A case's preconditioner, beside the operator that it should invert.
#pragma once

#include "solver/linearization.hpp"
#include "solver/preconditioning.hpp"
#include "verify/trial.hpp"

namespace poise::verify {

/// All functions are called on all ranks.
class StageTrial {
 public:
  using Vector = std::vector<double>;

  /// Throws InputError if the preconditioner does not suit the case.
  StageTrial(Case resolved, const Communicator& ranks);

  /// Prepares for a stage in which sound crosses so many cells, at most.
  void factor(double courant);
  /// A state with something of every mode in its stiff fields, the same on any ranks.
  [[nodiscard]] Vector rough_state();
  /// P times a state, from the real residual; and the preconditioner times one.
  [[nodiscard]] Vector times_operator(const Vector& state);
  [[nodiscard]] Vector times_inverse(const Vector& state) const;
  /// The rms of the difference, in WaveVariables.
  [[nodiscard]] double distance(const Vector& one, const Vector& other) const;
  /// What is left of a rough error after one iteration.
  [[nodiscard]] double remainder();

  Trial trial;

 private:
  StageCells cells_;
  Preconditioning preconditioning_;
  double a_ = 0;
};

}  // namespace poise::verify
