// The norm in which a stage is solved: the root mean square of errors, as fractions of the flow.
// At Mach M, momentum is measured against rho0 c M, and density and heat against M^2 of theirs.
// Each of the physics' fields is measured against its own largest value.
#pragma once

#include "solver/wave_variables.hpp"

namespace poise {

/// All functions are called on all ranks.
class FlowNorm {
 public:
  /// `rounds_background` is that of the Residual.
  FlowNorm(const WaveVariables& variables, const Conditions& conditions, bool rounds_background);

  /// These show `fit` a row of the state `guess - error`, which a stage has reached from `base`.
  /// Each pointer is to the first of the row's stiff fields, or of its others. Neither
  /// communicates.
  void show_stiff_fields(int row, In guess, In error);
  void show_other_fields(int row, In guess, In error, In base);
  /// Takes the scales from all rows of a stage of length `a`, and returns the norm of its error.
  /// No scale is so small that rounding would keep the norm above `tolerance`.
  double fit(double a, double tolerance);

  [[nodiscard]] double dot(In x, In y) const;
  /// To and from vectors whose Euclidean norm is this one.
  void scale(In x, Out scaled) const;
  void unscale(In scaled, Out x) const;
  /// This rank's cell with the largest value, and that value. Does not communicate.
  [[nodiscard]] std::pair<Index, double> worst(In x) const;

 private:
  /// Calls `visit(row, field, offset in a vector, weights)` for every run of values.
  template <class Visit>
  void for_each_run(const Visit& visit) const;

  /// `also(i, value, unit)` sees each value of the state.
  template <class Also>
  void show(int row, int field, In guess, In error, const Also& also);

  const WaveVariables* variables_;
  std::vector<int> groups_;  ///< by field; those of a group share a scale
  int group_count_;
  std::vector<double> weights_;  ///< by field
  double sound_crossing_ = 0;
  bool rounds_background_;
  double background_mach_ = 0;
  double composition_range_ = 0;  ///< of the background
  Rows shown_;
  mutable Rows products_;
};

}  // namespace poise
