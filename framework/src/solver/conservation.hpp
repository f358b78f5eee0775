// Restores the conserved totals after an inexact solve.
#pragma once

#include "hydro/totals.hpp"
#include "solver/wave_variables.hpp"

namespace poise {

/// Stopping an iteration early breaks conservation by about the tolerance, unless P is exact and
/// covers every field. In a closed domain the true totals are known, and this puts them back.
class Conservation {
 public:
  /// Called on all ranks, as is `restore`.
  explicit Conservation(const WaveVariables& variables);

  /// Adds `lack`, in the order of `conserved_totals`, to the totals of `state`. Scalars change in
  /// the cells where `correction`, the solver's last, has changed them, and still sum to one.
  void restore(Out state, std::vector<double> lack, In correction) const;

 private:
  void restore_scalars(Out state, std::vector<double>& lack, In correction) const;

  const WaveVariables* variables_;
  /// What a compression by rho0/c^2 adds to the totals. It leaves an isentropic layer balanced.
  std::vector<double> compression_;
  double mass_ = 0;
};

}  // namespace poise
