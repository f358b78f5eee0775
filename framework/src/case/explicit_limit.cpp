#include "case/explicit_limit.hpp"

#include <complex>
#include <iomanip>
#include <sstream>

namespace poise {
namespace {

/// The jump at a face between cells that alternate between 1 and -1.
double zigzag_jump(const Reconstruction& reconstruction) {
  constexpr std::array values{1.0, -1.0};
  Stencil cells{};
  for (std::size_t k = 0; k < cells.size(); ++k) {
    cells[k] = &values[k % 2];
  }
  double left = 0;
  double right = 0;
  reconstruction.reconstruct(1, cells, &left, &right);
  return std::abs(right - left);
}

/// How strongly the flux damps sound in a gas at rest, with upwinding as one: the spectral radius
/// of its dissipation of jumps in pressure and in velocity, where rho = c = 1.
double acoustic_dissipation(const Flux& flux) {
  constexpr double size = 1e-15;
  using Pair = std::array<double, 2>;  // Face 0 has the jump in pressure, face 1 that in velocity.
  constexpr Pair one{1, 1};
  constexpr Pair pressure{0.6, 0.6};
  const std::array<Pair, 2> excess{{{size, 0}, {-size, 0}}};
  const std::array<Pair, 2> velocity{{{0, size}, {0, -size}}};
  const auto side = [&](int s) {
    return FluxFaces::Side{
        excess[s].data(), excess[s].data(), excess[s].data(), one.data(), {velocity[s].data()}};
  };
  Pair mass{};
  Pair momentum{};
  Pair energy{};
  flux.compute({2,
                1,
                one.data(),
                pressure.data(),
                side(0),
                side(1),
                mass.data(),
                {momentum.data()},
                energy.data()});
  const double mean = 0.5 * (mass[0] + momentum[1]) / size;
  const double determinant = (mass[0] * momentum[1] - mass[1] * momentum[0]) / (size * size);
  return std::abs(std::abs(mean) + std::sqrt(std::complex<double>(mean * mean - determinant)));
}

}  // namespace

void limit_explicit_step(Case& setup, const Host& host) {
  TimeSettings& time = setup.settings.time;
  if (time.implicit || time.step.type == "fixed") {
    return;
  }
  const double limit = setup.integrator->traits().reach /
                       (zigzag_jump(*setup.reconstruction) * acoustic_dissipation(*setup.flux));
  if (!(time.step.cfl > limit * (1 + 1e-6))) {
    return;
  }
  constexpr double margin = 0.95;
  if (time.step.type == "cfl_uc") {
    std::ostringstream message;
    message << std::setprecision(3) << "time.step.cfl is " << time.step.cfl << ", but in slow flow "
            << setup.integrator.name << " with " << setup.flux.label() << " is stable only up to "
            << limit << "; using " << margin * limit;
    host.warn(message.str());
  }
  time.step.cfl = margin * limit;
}

}  // namespace poise
