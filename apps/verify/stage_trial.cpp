#include "verify/stage_trial.hpp"

#include <cmath>

namespace poise::verify {

StageTrial::StageTrial(Case resolved, const Communicator& ranks)
    : trial(std::move(resolved), ranks),
      cells_(trial.model),
      preconditioning_(SolverSetup(trial.setup), cells_) {
  Linearization linearization(trial.residual(), cells_, {});
  preconditioning_.build(linearization);
}

void StageTrial::factor(double courant) {
  double fastest = 0;
  for (int row = 0; row < cells_.lattice.rows(); ++row) {
    const In crossing = cells_.row(row).sound_crossing;
    fastest = std::max(fastest, *std::max_element(crossing, crossing + cells_.lattice.size[0]));
  }
  preconditioning_.inverse()->factor(a_ = courant / cells_.ranks.max(fastest));
}

StageTrial::Vector StageTrial::rough_state() {
  const Layout& layout = trial.model.layout;
  const Lattice& lattice = cells_.lattice;
  Vector state(layout.size());
  Vector waves(layout.at(0, cells_.count()));
  for (int row = 0; row < layout.rows; ++row) {
    const long long first = lattice.number(lattice.global(lattice.row_start(row)));
    for (std::size_t n = 0; n < waves.size(); ++n) {
      const double place =
          1.0 * (first + n % layout.width) * cells_.count() + std::floor(1.0 * n / layout.width);
      waves[n] = std::sin(place * place);
    }
    cells_.variables.to_state(row, waves.data(), layout.width, &state[layout.at(row, 0)]);
  }
  trial.residual().filter(state.data());
  return state;
}

StageTrial::Vector StageTrial::times_operator(const Vector& state) {
  const double probe = trial.residual().rounds_background() ? 1e-7 : 1e-20;
  Vector product = state;
  for (const double size : {probe, -probe}) {
    Vector point(state.size());
    std::ranges::transform(state, point.begin(), [=](double value) { return size * value; });
    trial.residual().load_without_deriving(point.data());
    trial.residual().evaluate(0, product.data(), {}, {{-0.5 * a_ / size, 1, product.data()}});
  }
  return product;
}

StageTrial::Vector StageTrial::times_inverse(const Vector& state) const {
  Vector product(state.size(), NAN);
  preconditioning_.apply(state.data(), product.data());
  return product;
}

double StageTrial::distance(const Vector& one, const Vector& other) const {
  const Layout& layout = trial.model.layout;
  Vector difference(one.size());
  std::ranges::transform(one, other, difference.begin(), std::minus());
  Vector waves(layout.at(0, cells_.count()));
  double sum = 0;
  for (int row = 0; row < layout.rows; ++row) {
    cells_.variables.from_state(row, &difference[layout.at(row, 0)], waves.data(), layout.width);
    sum = std::inner_product(waves.begin(), waves.end(), waves.begin(), sum);
  }
  return std::sqrt(cells_.ranks.sum(sum) / static_cast<double>(cells_.lattice.global_count()));
}

double StageTrial::remainder() {
  const Vector error = rough_state();
  return distance(times_inverse(times_operator(error)), error) /
         distance(error, Vector(error.size()));
}

}  // namespace poise::verify
