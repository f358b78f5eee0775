// An equation of state is tried at stellar densities and temperatures, as far as its range has
// them. Derivatives are compared with central differences.
#include <algorithm>

#include "poise/eos_inversion.hpp"
#include "verify/laws.hpp"

namespace poise::verify {
namespace {

constexpr double relative_step = 1e-4;
/// Lets a table pass, whose derivatives may be interpolated apart from its values.
constexpr double derivative_limit = 1e-3;

/// A logarithmic fraction of the way through the part of [low, high] that is in `usual`.
double sample(double fraction, double low, double high, const std::array<double, 2>& usual) {
  if (low < usual[1] && high > usual[0]) {
    low = std::max(low, usual[0]);
    high = std::min(high, usual[1]);
  }
  return low * std::pow(high / low, 0.01 + 0.98 * fraction);
}

struct Point {
  Composition composition;
  ThermoState state;
  /// A step below and above, in density and in temperature.
  std::array<ThermoState, 2> by_density;
  std::array<ThermoState, 2> by_temperature;
  std::string place;

  /// How far `claimed`, a derivative by the logarithm of a variable, is from the difference
  /// quotient. One that is too small to show in the value's digits is not judged.
  [[nodiscard]] double misfit(const std::array<ThermoState, 2>& around, double ThermoState::*value,
                              double claimed, double natural_size = 0) const {
    const double quotient = (around[1].*value - around[0].*value) / (2 * relative_step);
    return (quotient - claimed) /
           (std::abs(claimed) + natural_size + 1e-4 * std::abs(state.*value));
  }
};

/// States that the plugin refuses, such as those where a correction breaks down, are left out.
std::vector<Point> sample_points(const Eos& eos, Report& report) {
  const std::array<Composition, 3> mixtures{{{1, 1}, {1.3, 1.1}, {14, 7}}};
  const std::vector<Vec3> fractions = scattered_points(120);
  std::vector<Point> points;
  std::string refusal;
  for (std::size_t n = 0; n < fractions.size(); ++n) {
    const Composition& mixture = mixtures[n % mixtures.size()];
    const EosRange range = eos.range(mixture);
    const double rho = sample(fractions[n][0], range.min_density, range.max_density, {1e-6, 1e8});
    const double t =
        sample(fractions[n][1], range.min_temperature, range.max_temperature, {1e4, 1e10});
    const auto at = [&](double denser, double hotter) {
      return eos.state(rho * std::exp(denser * relative_step), t * std::exp(hotter * relative_step),
                       mixture);
    };
    try {
      points.push_back({mixture,
                        at(0, 0),
                        {at(-1, 0), at(1, 0)},
                        {at(0, -1), at(0, 1)},
                        "at rho = " + brief(rho) + ", T = " + brief(t) +
                            ", abar = " + brief(mixture.abar) + ", zbar = " + brief(mixture.zbar)});
    } catch (const StateError& error) {
      refusal = error.what();
    }
  }
  report.verdict("range", 2 * points.size() > fractions.size(),
                 "it gives " + std::to_string(points.size()) + " of " +
                     std::to_string(fractions.size()) + " states tried inside its range" +
                     (refusal.empty() ? "" : "; one refusal: " + refusal));
  return points;
}

void check_limits(const Eos& eos, Worst& worst) {
  const EosRange range = eos.range({});
  const double rho = std::sqrt(range.min_density * range.max_density);
  const double t = std::sqrt(range.min_temperature * range.max_temperature);
  for (const auto& [density, temperature] :
       {std::pair{range.min_density / 2, t}, std::pair{range.max_density * 2, t},
        std::pair{rho, range.min_temperature / 2}, std::pair{rho, range.max_temperature * 2}}) {
    try {
      static_cast<void>(eos.state(density, temperature, {}));
      worst.add(1, "at rho = " + brief(density) + ", T = " + brief(temperature));
    } catch (const StateError&) {
      continue;
    }
  }
}

/// Inversions can be ill-conditioned, so they are judged by the value that was asked for.
void check_round_trips(const Eos& eos, const Point& point, Worst& worst) {
  const ThermoState& s = point.state;
  const Composition& mixture = point.composition;
  worst.add(state_from_energy(eos, s.density, s.energy, mixture).energy / s.energy - 1,
            "for (rho, e) " + point.place);
  worst.add(state_from_pressure(eos, s.density, s.pressure, mixture).pressure / s.pressure - 1,
            "for (rho, p) " + point.place);
  worst.add(state_from_pressure_temperature(eos, s.pressure, s.temperature, mixture).pressure /
                    s.pressure -
                1,
            "for (p, T) " + point.place);
}

void check_derivatives(const Point& point, Worst& worst) {
  const ThermoState& s = point.state;
  worst.add(point.misfit(point.by_density, &ThermoState::pressure, s.density * s.dp_drho),
            "for dp_drho " + point.place);
  worst.add(point.misfit(point.by_temperature, &ThermoState::pressure, s.temperature * s.dp_dt),
            "for dp_dt " + point.place);
  worst.add(point.misfit(point.by_temperature, &ThermoState::energy, s.temperature * s.cv),
            "for cv " + point.place);
}

void check_first_law(const Point& point, Worst& worst) {
  const ThermoState& s = point.state;
  const double work = s.pressure / s.density;
  worst.add(point.misfit(point.by_density, &ThermoState::energy,
                         work - s.temperature * s.dp_dt / s.density, std::abs(work)),
            "for de/drho " + point.place);
  worst.add(point.misfit(point.by_temperature, &ThermoState::entropy, s.cv),
            "for ds/dT " + point.place);
  worst.add(point.misfit(point.by_density, &ThermoState::entropy, -s.dp_dt / s.density),
            "for ds/drho " + point.place);
}

void check_gamma_law(const GammaLaw& law, const std::vector<Point>& points, Worst& worst) {
  const auto gas_constant = [&](const ThermoState& s, const Composition& mixture) {
    return s.pressure / (s.density * s.temperature) *
           (law.ionized ? mixture.abar / (1 + mixture.zbar) : 1);
  };
  for (const Point& point : points) {
    const ThermoState& s = point.state;
    worst.add((law.gamma - 1) * s.density * s.energy / s.pressure - 1, point.place);
    worst.add(
        gas_constant(s, point.composition) / gas_constant(points[0].state, points[0].composition) -
            1,
        "for p/(rho T) " + point.place);
  }
}

}  // namespace

void check_eos(const Subject& subject, Report& report) {
  const Chosen<Eos> eos = subject.make<Eos>();
  const std::vector<Point> points = sample_points(*eos, report);
  const auto everywhere = [&](const auto& check) {
    return [&points, check](Worst& worst) {
      for (const Point& point : points) {
        check(point, worst);
      }
    };
  };
  report.law("limits", "a state outside the range throws StateError", 0,
             [&](Worst& worst) { check_limits(*eos, worst); });
  report.law("stability", "p, dp/drho and cv are positive", 0,
             everywhere([](const Point& point, Worst& worst) {
               const ThermoState& s = point.state;
               worst.add(s.pressure > 0 && s.dp_drho > 0 && s.cv > 0 ? 0 : 1, point.place);
             }));
  report.law("derivatives", "they are those of p and e", derivative_limit,
             everywhere(check_derivatives));
  report.law("consistency", "T ds = de + p d(1/rho)", derivative_limit,
             everywhere(check_first_law));
  report.law(
      "round trips", "states are found again from e and from p, without a guess", 1e-9,
      everywhere([&](const Point& point, Worst& worst) { check_round_trips(*eos, point, worst); }));
  if (const std::optional<GammaLaw> law = eos->gamma_law()) {
    report.law("gamma law", "p = (gamma - 1) rho e, as it claims", 1e-12,
               [&](Worst& worst) { check_gamma_law(*law, points, worst); });
  }
}

}  // namespace poise::verify
