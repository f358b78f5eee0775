#include "time/source_stiffness.hpp"

#include "solver/wave_variables.hpp"

namespace poise {

bool may_be_stiff(const Model& model) {
  // Physics that splits the step does its fast work there.
  return !model.equations.sources.empty() || model.layout.stiff > 0 ||
         std::ranges::any_of(model.equations.physics,
                             [](const auto& physics) { return !physics->traits().splits_step; });
}

double source_stiffness(Residual& residual, In state, double time, In kept) {
  // Power iteration. For diffusion, this many come within about a tenth.
  constexpr int iterations = 12;
  constexpr double size = 1e-7;
  const Model& model = residual.model();
  const Layout& layout = model.layout;
  const WaveVariables variables(model);
  const Layout& waves = variables.layout();
  const long long evaluations = residual.evaluations;

  std::vector<double> trial(layout.size());
  std::vector<double> base(layout.size());
  std::vector<double> rates(layout.size());
  const auto source_rates = [&](In point, Out result) {
    residual.load(point);
    residual.evaluate(time, result, {kept});
    residual.evaluate(time, result, {.sources = false, .physics = false}, {{-1, 1, result}});
  };
  source_rates(state, base.data());

  // A checkerboard is the stiffest pattern of any diffusion, and the rest reaches all other modes.
  std::vector<double> mode(waves.size());
  model.block.owned().for_each([&](const Index& cell) {
    const Index global = model.block.global(cell);
    for (int field = 0; field < waves.fields(); ++field) {
      mode[waves.at(model.block.row(cell), field) + cell[0]] =
          (field + 1) * ((global[0] + global[1] + global[2]) % 2 - 0.5) +
          std::sin(static_cast<double>(model.block.number(global) * waves.fields() + field));
    }
  });
  const auto normalise = [&] {
    double largest = 0;
    for (const double value : mode) {
      largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
    }
    largest = model.mesh.ranks.max(largest);
    std::ranges::transform(mode, mode.begin(), [=](double value) { return value / largest; });
    return largest;
  };
  normalise();
  std::array<double, 2> gains{1, 1};  // An oscillation hands a mode from one field to another.
  for (int n = 0; n < iterations && gains[1] > 0; ++n) {
    std::ranges::fill(trial, 0.0);
    for (int row = 0; row < layout.rows; ++row) {
      variables.to_state(row, &mode[waves.at(row, 0)], layout.width, &trial[layout.at(row, 0)]);
    }
    std::transform(trial.begin(), trial.end(), state, trial.begin(),
                   [](double probe, double value) { return value + size * probe; });
    source_rates(trial.data(), rates.data());
    std::ranges::transform(rates, base, rates.begin(), std::minus());
    for (int row = 0; row < layout.rows; ++row) {
      variables.from_state(row, &rates[layout.at(row, 0)], &mode[waves.at(row, 0)], layout.width);
    }
    gains = {gains[1], normalise() / size};
  }
  residual.evaluations = evaluations;
  return std::sqrt(gains[0] * gains[1]);
}

}  // namespace poise
