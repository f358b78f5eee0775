// Taylor coefficients from a few states around the reference, and the radii within which they hold.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>

#include "hydro/expansion_local.hpp"
#include "hydro/expansion_series.hpp"

namespace poise::expansion {
namespace {

/// The error allowed at the probes, in units of p0 or T0. It leaves room, under 1e-6, for the
/// directions between them.
constexpr double tolerance = 6e-7;
/// The sound speed only sets dissipation and steps, so Gamma1 may err this many times as much.
constexpr double gamma1_allowance = 1e3;
constexpr double largest_radius = 0.25;
/// Kept even on the edge of a table: below it, differences of totals are the less accurate.
constexpr double smallest_radius = 1e-7;

/// A state near the reference, relative to it.
struct Sample {
  double pressure;
  double heat;
  double pressure_by_x;
  double pressure_by_t;
  double heat_by_x;
  double heat_by_t;
  double gamma1;
};

class Neighbourhood {
 public:
  Neighbourhood(const Eos& eos, const ThermoState& reference, const Composition& composition)
      : eos_(&eos), reference_(reference), composition_(composition) {}

  [[nodiscard]] Sample centre() const { return relative(reference_, 0); }
  /// `t` is T'/T0. Throws StateError.
  [[nodiscard]] Sample at(const Deviation& d, double t) const {
    const double density = reference_.density * (1 + d.x) / (1 + d.per_gram(composition_));
    return relative(
        eos_->state(density, reference_.temperature * (1 + t), d.applied_to(composition_)), d.x);
  }

 private:
  [[nodiscard]] Sample relative(const ThermoState& s, double x) const {
    const double drho_dx = s.density / (1 + x);
    const double rho0 = reference_.density;
    const double p0 = reference_.pressure;
    const double t0 = reference_.temperature;
    const double gain = s.energy - reference_.energy;
    // What rho e would gain at the reference's specific energy, less rho0 e0 x.
    const double thinning = (drho_dx - rho0) * reference_.energy;
    const double rho_de_drho = (s.pressure - s.temperature * s.dp_dt) / s.density;
    return {.pressure = s.pressure / p0 - 1,
            .heat = (s.density * gain + thinning * (1 + x)) / p0 - x,
            .pressure_by_x = s.dp_drho * drho_dx / p0,
            .pressure_by_t = s.dp_dt * t0 / p0,
            .heat_by_x = ((gain + rho_de_drho) * drho_dx + thinning) / p0 - 1,
            .heat_by_t = s.density * s.cv * t0 / p0,
            .gamma1 = s.gamma1()};
  }

  const Eos* eos_;
  ThermoState reference_;
  Composition composition_;
};

/// Series in which y is T'/T0.
struct Taylor {
  Series pressure;
  Series heat;
  Series gamma1;  ///< linear

  struct Part {
    Series Taylor::*series;
    double Sample::*value;
    double Sample::*by_x;
    double Sample::*by_t;
  };
};

constexpr std::array<Taylor::Part, 2> parts{
    {{&Taylor::pressure, &Sample::pressure, &Sample::pressure_by_x, &Sample::pressure_by_t},
     {&Taylor::heat, &Sample::heat, &Sample::heat_by_x, &Sample::heat_by_t}}};

/// Differences the first derivatives, which the equation of state gives exactly.
void add_pure_terms(Taylor& taylor, const Neighbourhood& near, double h) {
  const Sample centre = near.centre();
  const std::array<Sample, 2> along_x{near.at({.x = -h}, 0), near.at({.x = h}, 0)};
  const std::array<Sample, 2> along_t{near.at({}, -h), near.at({}, h)};
  const auto slope = [&](const auto& pair, auto member) {
    return (pair[1].*member - pair[0].*member) / (2 * h);
  };
  const auto curvature = [&](const auto& pair, auto member) {
    return (pair[1].*member - 2 * centre.*member + pair[0].*member) / (h * h);
  };
  for (const Taylor::Part& part : parts) {
    Series& series = taylor.*part.series;
    series[Series::xx] = slope(along_x, part.by_x) / 2;
    series[Series::xy] = slope(along_x, part.by_t);
    series[Series::yy] = slope(along_t, part.by_t) / 2;
    series[Series::xxx] = curvature(along_x, part.by_x) / 6;
    series[Series::xxy] = curvature(along_x, part.by_t) / 2;
    series[Series::xyy] = curvature(along_t, part.by_x) / 2;
    series[Series::yyy] = curvature(along_t, part.by_t) / 6;
  }
  taylor.gamma1[Series::x] = slope(along_x, &Sample::gamma1);
  taylor.gamma1[Series::y] = slope(along_t, &Sample::gamma1);
}

/// One-sided differences, since there may be no electrons to take away.
void add_mixed_terms(Taylor& taylor, const Neighbourhood& near, double h) {
  const Sample centre = near.centre();
  const std::array<Sample, 2> along_a{near.at({.a = h}, 0), near.at({.a = 2 * h}, 0)};
  const std::array<Sample, 2> along_b{near.at({.b = h}, 0), near.at({.b = 2 * h}, 0)};
  const Sample both = near.at({.a = h, .b = h}, 0);
  const auto slope = [&](const auto& pair, auto member) {
    return (4 * pair[0].*member - pair[1].*member - 3 * centre.*member) / (2 * h);
  };
  for (const Taylor::Part& part : parts) {
    Series& series = taylor.*part.series;
    const auto value = part.value;
    series[Series::a] = slope(along_a, value);
    series[Series::b] = slope(along_b, value);
    series[Series::ax] = slope(along_a, part.by_x);
    series[Series::ay] = slope(along_a, part.by_t);
    series[Series::bx] = slope(along_b, part.by_x);
    series[Series::by] = slope(along_b, part.by_t);
    series[Series::aa] = (along_a[1].*value - 2 * along_a[0].*value) / (2 * h * h);
    series[Series::ab] = (both.*value - along_a[0].*value - along_b[0].*value) / (h * h);
    series[Series::bb] = (along_b[1].*value - 2 * along_b[0].*value) / (2 * h * h);
  }
  taylor.gamma1[Series::a] = slope(along_a, &Sample::gamma1);
  taylor.gamma1[Series::b] = slope(along_b, &Sample::gamma1);
}

/// Tries each step until one stays in the range of the equation of state. If none does, the terms
/// stay zero, and the probes keep the radius small.
template <class Add>
void with_first_step(std::initializer_list<double> steps, const Add& add) {
  for (const double step : steps) {
    try {
      add(step);
      return;
    } catch (const StateError&) {
      continue;
    }
  }
}

Taylor taylor_series(const Neighbourhood& near, bool mixing) {
  Taylor taylor;
  for (const Taylor::Part& part : parts) {
    (taylor.*part.series)[Series::x] = near.centre().*part.by_x;
    (taylor.*part.series)[Series::y] = near.centre().*part.by_t;
  }
  with_first_step({2e-2, 2e-3, 2e-4}, [&](double h) { add_pure_terms(taylor, near, h); });
  if (mixing) {
    with_first_step({3e-4, -3e-4}, [&](double h) { add_mixed_terms(taylor, near, h); });
  }
  return taylor;
}

void store(std::span<double> c, Map map, const Series& series) {
  for (std::size_t k = 0; k < at::pure_terms; ++k) {
    c[at::pure(map) + k] = series[Series::xx + k];
  }
  for (std::size_t k = 0; k < at::mixed_terms; ++k) {
    c[at::mixed(map) + k] = series[Series::a + k];
  }
}

/// Stores the relation between the pressure and `v`, whose slopes are stored already.
void store(std::span<double> c, Relation relation, const Series& pressure, const Series& v) {
  const Series y = c[at::slope_x(relation)] * Series(Series::x) + c[at::slope_v(relation)] * v;
  const Series forward = pressure.substitute(y.invert());
  store(c, relation == heat_relation ? from_heat : from_warming, forward);
  store(c, relation == heat_relation ? to_heat : to_warming, forward.invert());
}

/// Unit vectors in (x, P, a, b). The first eight leave the composition alone.
std::span<const std::array<double, 4>> directions(bool mixing) {
  constexpr double s = std::numbers::sqrt2 / 2;
  constexpr double h = 0.5;
  constexpr double t = std::numbers::inv_sqrt3;
  static constexpr std::array<std::array<double, 4>, 26> all{
      {{1, 0, 0, 0},     {s, s, 0, 0},    {0, 1, 0, 0},    {-s, s, 0, 0}, {-1, 0, 0, 0},
       {-s, -s, 0, 0},   {0, -1, 0, 0},   {s, -s, 0, 0},   {0, 0, -1, 0}, {0, 0, 0, -1},
       {h, h, h, h},     {-h, -h, h, h},  {h, -h, h, h},   {-h, h, h, h}, {h, h, -h, -h},
       {-h, -h, -h, -h}, {h, -h, -h, -h}, {-h, h, -h, -h}, {t, -t, t, 0}, {t, -t, 0, t},
       {s, 0, 0, s},     {-s, 0, 0, s},   {0, s, 0, s},    {0, -s, 0, s}, {s, 0, s, 0},
       {0, -s, s, 0}}};
  return std::span(all).first(mixing ? all.size() : 8);
}

/// How each map fares on a sphere of probes.
struct Trial {
  std::array<double, maps> error{};
  std::array<double, maps> nearest{1, 1, 1, 1};  ///< squared distance, in the map's own variables
};

/// Nothing, if some probe does not exist. The stored radii must be one.
std::optional<Trial> probe(const Neighbourhood& near, std::span<const double> c, bool mixing,
                           double radius) {
  const auto coefficient = [c](std::size_t place) { return c[place]; };
  Trial trial;
  for (const auto& [x, p, a, b] : directions(mixing)) {
    // Electrons that are not there cannot be taken away, so the probe goes the other way.
    const double electrons = c[at::zbar] == 0 ? std::abs(b) : b;
    const Deviation d{radius * x, radius * composition_span * a,
                      radius * composition_span * electrons};
    const double pressure = radius * pressure_span * p;
    const Local<true, decltype(coefficient)> local{coefficient, d};
    const double t = local.temperature_from_pressure(pressure).value;
    Sample s{};
    try {
      s = near.at(d, t);
    } catch (const StateError&) {
      return std::nullopt;
    }
    if (!(std::abs(s.pressure - pressure) < radius * pressure_span / 8)) {
      return std::nullopt;
    }
    const auto judge = [&](Map map, const Estimate& estimate, double truth) {
      trial.error[map] = std::max(trial.error[map], std::abs(estimate.value - truth));
      trial.nearest[map] = std::min(trial.nearest[map], estimate.reach);
    };
    judge(from_heat, local.pressure_from_heat(s.heat), s.pressure);
    judge(to_heat, local.heat_from_pressure(s.pressure), s.heat);
    judge(from_warming, local.pressure_from_temperature(t), s.pressure);
    judge(to_warming, local.temperature_from_pressure(s.pressure), t);
    trial.error[to_heat] = std::max(
        trial.error[to_heat], std::abs(local.gamma1(s.pressure) - s.gamma1) / gamma1_allowance);
  }
  return trial;
}

/// Shrinks the sphere until every map has passed on one.
void store_radii(std::span<double> c, const Neighbourhood& near, bool mixing) {
  for (const Map map : {from_heat, to_heat, from_warming, to_warming}) {
    c[at::inverse_radius_squared(map)] = 1;
  }
  std::array<double, maps> squares{};
  for (double radius = largest_radius;
       radius > smallest_radius && std::ranges::count(squares, 0.0) > 0;) {
    double shrink = 0.4;
    if (const std::optional<Trial> trial = probe(near, c, mixing, radius)) {
      for (std::size_t map = 0; map < maps; ++map) {
        if (squares[map] == 0 && trial->error[map] < tolerance) {
          squares[map] = trial->nearest[map];
        } else if (squares[map] == 0) {
          const double power = mixing ? 1.0 / 3 : 1.0 / 4;
          shrink = std::max(shrink, 0.9 * std::pow(tolerance / trial->error[map], power));
        }
      }
    }
    radius *= shrink;
  }
  for (const Map map : {from_heat, to_heat, from_warming, to_warming}) {
    c[at::inverse_radius_squared(map)] =
        1 / std::max(squares[map], smallest_radius * smallest_radius);
  }
}

}  // namespace

std::vector<double> fit(const Eos& eos, const ThermoState& reference,
                        const Composition& composition, bool composition_varies) {
  const Neighbourhood near(eos, reference, composition);
  const Taylor taylor = taylor_series(near, composition_varies);
  const double chi_rho = taylor.pressure[Series::x];
  const double chi_t = taylor.pressure[Series::y];
  const double gas_share = std::clamp(chi_rho / chi_t, 0.0, 1.0);

  std::vector<double> c(at::end(true));
  c[at::abar] = composition.abar;
  c[at::zbar] = composition.zbar;
  c[at::energy] = reference.energy;
  c[at::gas_share] = gas_share;
  c[at::enthalpy] = reference.density * reference.enthalpy() / reference.pressure;
  c[at::slope_x(heat_relation)] = reference.gamma1();
  c[at::slope_v(heat_relation)] = reference.gruneisen();
  c[at::slope_x(warming_relation)] = chi_rho - gas_share * chi_t;
  c[at::slope_v(warming_relation)] = chi_t;

  const Series t(Series::y);
  const Series crowding = gas_share * Series(Series::x);
  store(c, heat_relation, taylor.pressure, taylor.heat);
  store(c, warming_relation, taylor.pressure, t + crowding + crowding * t);

  const Series gamma1 = taylor.gamma1.substitute(taylor.pressure.invert());
  c[at::gamma1_slopes] = gamma1[Series::x];
  c[at::gamma1_slopes + 1] = gamma1[Series::y];
  c[at::gamma1_mixed_slopes] = gamma1[Series::a];
  c[at::gamma1_mixed_slopes + 1] = gamma1[Series::b];

  store_radii(c, near, composition_varies);
  c.resize(at::end(composition_varies));
  return c;
}

}  // namespace poise::expansion
