// P = I - a J in the InnerLayers, from the probed terms of one meridian.
#pragma once

#include "solver/linearization.hpp"

namespace poise {

class InnerJacobian {
 public:
  /// Called on all ranks, as is `load`.
  InnerJacobian(Linearization& jacobian, const WaveVariables& variables);
  InnerJacobian(const InnerJacobian&) = delete;
  InnerJacobian& operator=(const InnerJacobian&) = delete;

  void load(In state);
  /// P times that state, into the stiff fields of a row's part of a state vector.
  void multiply(int row, double a, Out result);

 private:
  /// The terms of one unknown's rate, in one ring.
  struct Equation {
    /// Where the unknowns that they act on lie, from the row itself or from the one opposite.
    std::array<std::vector<std::ptrdiff_t>, 2> shifts;
    AlignedDoubles values;  ///< by term, in the same order, and then layer
  };

  void add(const Coupling& term);

  const WaveVariables* variables_;
  int stride_;
  int reached_;  ///< this rank's layers on which any term acts
  PaddedFields waves_;
  Halo halo_;
  std::vector<Equation> equations_;  ///< by ring, and then unknown
  Rows product_;
};

}  // namespace poise
