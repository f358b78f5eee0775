// Restores the conserved totals after an inexact solve.
#pragma once

#include "hydro/angular_momentum.hpp"
#include "hydro/totals.hpp"
#include "solver/wave_variables.hpp"

namespace poise {

/// Stopping an iteration early breaks conservation by about the tolerance, unless P is exact and
/// covers every field. In a closed domain the true totals are known, and this puts them back.
class Conservation {
 public:
  /// Called on all ranks, as is `restore`.
  Conservation(const WaveVariables& variables, const WallConditions& walls);

  /// Notes the last correction to a row's species. Scalars are mended in the cells where that has
  /// changed them, which keeps them out of cells that have none.
  void weigh(int row, In species_error);
  /// Gives `state` its true totals, once a StageEquation's G, `error`, has been taken off it.
  /// `defect` is the F that goes with that. Mass fractions still sum to one. Returns the energy
  /// that it has not put back, since a wall that conducts may have taken it.
  double restore(Out state, In error, In defect);

 private:
  [[nodiscard]] Out weights(int row) {
    return &weights_[std::size_t{1} * row * variables_->layout().width];
  }
  void add_weight(int row, int field, In error);
  void sum_weights(int row, In error);
  /// These add up the angular momentum of `difference_`, and start again.
  void add_spin(int row);
  [[nodiscard]] double take_spin();
  /// Turns what each scalar lacks into its change for a unit of weight.
  void share_scalars(std::span<double> lack);

  const WaveVariables* variables_;
  /// What a compression by rho0/c^2 adds to the totals. It leaves an isentropic layer balanced.
  std::vector<double> compression_;
  double mass_ = 0;
  /// Through a wall. The energy is then known no better than the state.
  bool conducts_out_ = false;
  Totals totals_;
  AlignedDoubles difference_;  ///< one row of a state vector
  AlignedDoubles weights_;     ///< by cell
  Rows weight_sums_;
  /// Unless a wall's drag makes the same true of the angular momentum.
  std::optional<RigidRotation> rotation_;
  double compression_spin_ = 0;  ///< the angular momentum that the compression adds
  Rows spin_;
};

}  // namespace poise
