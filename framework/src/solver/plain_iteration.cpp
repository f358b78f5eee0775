#include "solver/plain_iteration.hpp"

namespace poise {

Iterate PlainIteration::solve(StageEquation& equation, StateVector guess) {
  const Layout& layout = equation.residual.model().layout;
  Iterate last{equation.space.take_or_reuse(guess), equation.space.take()};
  const Out state = last.state.get();
  if (last.state != guess) {
    std::copy_n(guess.get(), equation.space.size(), state);
  }
  guess = nullptr;

  const auto subtract = [&](int row, int field, int count, In change) {
    vectorized(count * layout.width,
               [=, values = state + layout.at(row, field)](int i) { values[i] -= change[i]; });
  };
  const auto take_species = [&](int row, In error) {
    const std::size_t at = layout.at(row, layout.stiff_fields());
    norm_->show_species(row, state + at, error, equation.base + at);
    conservation_->weigh(row, error);
    subtract(row, layout.stiff_fields(), layout.species, error);
  };
  const Out error = last.error.get();
  const int most = settings_->method == "newton_krylov" ? 1 : settings_->max_iterations;
  for (int done = 0; done < most; ++done, ++iterations) {
    equation.stiff_error(state, error, std::cref(take_species));
    for (int row = 0; row < layout.rows; ++row) {
      norm_->show_stiff_fields(row, state + layout.at(row, 0), error + layout.at(row, 0));
      subtract(row, 0, layout.stiff_fields(), error + layout.at(row, 0));
    }
    const double before = std::exchange(last.norm, norm_->fit(equation.a, settings_->tolerance));
    // Species follow the flow one iteration late, so the second error need only be the smaller.
    constexpr double slowest = 0.4;
    const bool slow = done > 0 && last.norm > (done == 1 ? 1 : slowest) * before;
    if (slow || !(last.norm > settings_->tolerance)) {
      break;
    }
  }
  return last;
}

}  // namespace poise
