// Restores the conserved totals after an inexact solve.
#pragma once

#include "hydro/totals.hpp"
#include "solver/wave_variables.hpp"

namespace poise {

/// Stopping an iteration early breaks conservation by about the tolerance, unless P is exact and
/// covers every field. In a closed domain the true totals are known, and this puts them back.
class Conservation {
 public:
  /// Called on all ranks, as is `correct`.
  explicit Conservation(const WaveVariables& variables);

  /// `result` = `state` - `error`, with the true totals; it may overwrite the state. `error` and
  /// `defect` are G and F of a StageEquation. Scalars are mended in the cells where `error`
  /// changes them, and still sum to one.
  void correct(In state, In error, In defect, Out result);

 private:
  void weigh_cells(int row, In error);
  /// Turns what each scalar lacks into its change for a unit of weight.
  void share_scalars(std::span<double> lack);

  const WaveVariables* variables_;
  /// What a compression by rho0/c^2 adds to the totals. It leaves an isentropic layer balanced.
  std::vector<double> compression_;
  double mass_ = 0;
  Totals totals_;
  AlignedDoubles difference_;  ///< one row of a state vector
  AlignedDoubles weights_;     ///< by cell
  Rows weight_sums_;
};

}  // namespace poise
