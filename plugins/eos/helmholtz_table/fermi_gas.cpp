// With y = (energy - chemical potential)/kT, derivatives are moments of f(1 - f) in y, and the
// entropy is integrated as it stands. Differences of the usual integrals would cancel instead.
#include "fermi_gas.hpp"

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <stdexcept>

#include "helmholtz/cold_electrons.hpp"

namespace helmholtz {
namespace {

/// Panels of y on either side of the Fermi level. They widen with the distance from the poles of
/// the occupation, at y = +-i pi.
constexpr std::array<double, 5> edges{0, 3, 8, 20, 50};
constexpr double widest_rapidity_panel = 1.5;

/// Calls `add(x, weight)` at the Gauss-Legendre points of an interval.
template <class Add>
void gauss(double from, double to, const Add& add) {
  using Rule = boost::math::quadrature::gauss<double, 15>;
  const double half = (to - from) / 2;
  add(from + half, half * Rule::weights()[0]);
  for (std::size_t k = 1; k < Rule::abscissa().size(); ++k) {
    add(from + half * (1 - Rule::abscissa()[k]), half * Rule::weights()[k]);
    add(from + half * (1 + Rule::abscissa()[k]), half * Rule::weights()[k]);
  }
}

struct Level {
  double filled = 0;
  double empty = 1;
  double tail = 0;  ///< ln(1 + exp(-|y|))
  double entropy = 0;

  Level() = default;
  explicit Level(double y) {
    const double factor = std::exp(-std::abs(y));
    const double rare = factor / (1 + factor);
    filled = y > 0 ? rare : 1 - rare;
    empty = y > 0 ? 1 - rare : rare;
    tail = std::log1p(factor);
    entropy = tail + std::abs(y) * rare;
  }
};

struct Sums {
  double number = 0;
  double pressure = 0;
  double entropy = 0;
  std::array<double, 3> moments{};
};

/// The sea below the Fermi level is in closed form, and there are no positrons.
Sums degenerate_sums(double eta, double t) {
  const ColdElectrons sea = cold_electrons(std::sqrt(eta * t * (eta * t + 2)));
  const auto states = [&](double y) {
    const double energy = (eta + y) * t;
    return t * std::sqrt(energy * (energy + 2)) * (1 + energy);
  };
  Sums sums;
  for (std::size_t panel = 1; panel < edges.size(); ++panel) {
    gauss(edges[panel - 1], edges[panel], [&](double y, double weight) {
      const Level level(y);
      const double above = weight * states(y);
      const double below = weight * states(-y);
      const double spread = level.filled * level.empty;
      sums.number += (above - below) * level.filled;
      sums.pressure += (above + below) * t * level.tail;
      sums.entropy += (above + below) * level.entropy;
      sums.moments[0] += (above + below) * spread;
      sums.moments[1] += (above - below) * spread * y;
      sums.moments[2] += (above + below) * spread * y * y;
    });
  }
  sums.number += sea.number;
  sums.pressure += sea.pressure;
  return sums;
}

/// Integrates over the rapidity, in which the density of states has no branch point.
Sums general_sums(const Degeneracy& d, double t) {
  Sums sums;
  const double imbalance = -std::expm1(-2 * d.psi);
  const auto add = [&](double rapidity, double weight) {
    const double momentum = std::sinh(rapidity);
    const double lorentz = std::sqrt(1 + momentum * momentum);
    const double states = weight * momentum * momentum * lorentz;
    const double y = momentum * momentum / (1 + lorentz) / t - d.eta;
    const double z = y + 2 * d.psi;
    const Level electron(y);
    const Level positron = d.psi < edges.back() ? Level(z) : Level();
    const double net = electron.filled * positron.empty * imbalance;
    const double spread = electron.filled * electron.empty;
    const double antispread = positron.filled * positron.empty;
    sums.number += states * net;
    sums.pressure += states * t * (std::max(-y, 0.0) + electron.tail + positron.tail);
    sums.entropy += states * (electron.entropy + positron.entropy);
    sums.moments[0] += states * (spread + antispread);
    // This is y spread - z antispread, which would cancel where pairs dominate.
    sums.moments[1] +=
        states * (y * net * (electron.empty - positron.filled) - 2 * d.psi * antispread);
    sums.moments[2] += states * (y * y * spread + z * z * antispread);
  };
  const auto rapidity_at = [&](double y) {
    return 2 * std::asinh(std::sqrt(std::max(std::max(d.eta, 0.0) + y, 0.0) * t / 2));
  };
  const auto integrate = [&](double from, double to) {
    const int pieces = static_cast<int>(std::ceil((to - from) / widest_rapidity_panel));
    for (int piece = 0; piece < pieces; ++piece) {
      gauss(from + (to - from) * piece / pieces, from + (to - from) * (piece + 1) / pieces, add);
    }
  };
  for (std::size_t panel = 1; panel < edges.size(); ++panel) {
    integrate(rapidity_at(edges[panel - 1]), rapidity_at(edges[panel]));
    integrate(rapidity_at(-edges[panel]), rapidity_at(-edges[panel - 1]));
  }
  return sums;
}

}  // namespace

FermiGas fermi_gas(const Degeneracy& degeneracy, double temperature) {
  const Sums sums = degeneracy.eta > edges.back() ? degenerate_sums(degeneracy.eta, temperature)
                                                  : general_sums(degeneracy, temperature);
  const auto [m0, m1, m2] = sums.moments;
  return {.degeneracy = degeneracy,
          .temperature = temperature,
          .number = sums.number,
          .pressure = sums.pressure,
          .entropy = sums.entropy,
          .heat_capacity = m2 - m1 * m1 / m0,
          .dn_deta = m0,
          .dmu_dt = -m1 / m0};
}

FermiGas dilute_gas(double number, double temperature) {
  const double eta = std::log(number / std::pow(temperature, 1.5));
  const double psi = eta + 1 / temperature;
  return fermi_gas(psi > 1 ? Degeneracy{eta, psi} : Degeneracy{1 - 1 / temperature, 1},
                   temperature);
}

FermiGas with_number(double number, FermiGas nearby) {
  for (int iteration = 0; iteration < 100; ++iteration) {
    const double ratio = number / nearby.number;
    if (std::abs(ratio - 1) < 3e-14) {
      return nearby;
    }
    // The number is linear in psi where pairs dominate, and nearer to exponential elsewhere.
    const double gain =
        nearby.degeneracy.psi < 2 ? number - nearby.number : nearby.number * std::log(ratio);
    nearby = fermi_gas(nearby.degeneracy.shifted(gain / nearby.dn_deta), nearby.temperature);
  }
  throw std::runtime_error("the chemical potential does not converge");
}

}  // namespace helmholtz
