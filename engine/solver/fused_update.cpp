#include "solver/fused_update.hpp"

#include <functional>

namespace poise {

double fused_update(StageEquation& equation, FlowNorm& norm, Conservation& conservation,
                    double tolerance, Out state, Out error) {
  const Layout& layout = equation.residual.model().layout;
  const auto subtract = [&](int row, int field, int count, In change) {
    vectorized(count * layout.width,
               [=, values = state + layout.at(row, field)](int i) { values[i] -= change[i]; });
  };
  const auto take_others = [&](int row, In others) {
    const std::size_t at = layout.at(row, layout.stiff_fields());
    norm.show_other_fields(row, state + at, others, equation.base + at);
    if (layout.species > 0) {
      conservation.weigh(row, others);
    }
    subtract(row, layout.stiff_fields(), layout.other_fields(), others);
  };
  equation.stiff_error(state, error, std::cref(take_others));
  for (int row = 0; row < layout.rows; ++row) {
    norm.show_stiff_fields(row, state + layout.at(row, 0), error + layout.at(row, 0));
    subtract(row, 0, layout.stiff_fields(), error + layout.at(row, 0));
  }
  return norm.fit(equation.a, tolerance);
}

}  // namespace poise
