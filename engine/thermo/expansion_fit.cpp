// Taylor coefficients from a few states around the reference.
#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "thermo/expansion_radii.hpp"
#include "thermo/expansion_series.hpp"

namespace poise::expansion {
namespace {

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

}  // namespace

std::vector<double> fit(const Eos& eos, const ThermoState& reference,
                        const Composition& composition, bool composition_varies, double tolerance) {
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
  for (const Relation relation : {heat_relation, warming_relation}) {
    c[at::per_slope_v(relation)] = 1 / c[at::slope_v(relation)];
  }
  c[at::per_density] = 1 / reference.density;
  c[at::per_pressure] = 1 / reference.pressure;
  c[at::per_particles] = 1 / (1 + composition.zbar);

  const Series t(Series::y);
  const Series crowding = gas_share * Series(Series::x);
  store(c, heat_relation, taylor.pressure, taylor.heat);
  store(c, warming_relation, taylor.pressure, t + crowding + crowding * t);

  const Series gamma1 = taylor.gamma1.substitute(taylor.pressure.invert());
  c[at::gamma1_slopes] = gamma1[Series::x];
  c[at::gamma1_slopes + 1] = gamma1[Series::y];
  c[at::gamma1_mixed_slopes] = gamma1[Series::a];
  c[at::gamma1_mixed_slopes + 1] = gamma1[Series::b];

  store_radii(c, near, composition_varies, tolerance);
  c.resize(at::end(composition_varies));
  return c;
}

}  // namespace poise::expansion
