// WaveVariables as whole fields, which is how stencils take them.
#pragma once

#include "solver/stencil/stencil.hpp"
#include "solver/wave_variables.hpp"

namespace poise {

class WaveFields {
 public:
  explicit WaveFields(const WaveVariables& variables);

  [[nodiscard]] int count() const { return static_cast<int>(values.size()); }
  void from_state(In state);
  /// Species are left alone.
  void to_state(Out state);

  std::vector<CellValues> values;

 private:
  const WaveVariables* variables_;
  std::vector<double> row_;
};

/// One of the Units, for every cell.
CellValues units_of(const WaveVariables& variables, In Units<In>::*unit);

}  // namespace poise
