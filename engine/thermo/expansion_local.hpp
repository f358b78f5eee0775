// The expansion of an equation of state about one reference state.
//
// Let x be the relative deviation of the number of particles in a volume, and P = p'/p0. Two
// relations are expanded: P against the heat, and P against the warming.
// For either, y = slope_x x + slope_v v is P to first order, with exact slopes, and
//   P = y + forward(x, y),   y = P + backward(x, P),
// where the polynomials hold the higher terms and the composition's. The variables are chosen so
// that all of these vanish for an ideal gas, and the composition's even with radiation. That is
// what makes their range wide.
#pragma once

#include <cstddef>
#include <vector>

#include "poise/eos.hpp"
#include "poise/simd.hpp"

namespace poise::expansion {

enum Relation : std::size_t { heat_relation, warming_relation };
enum Map : std::size_t { from_heat, to_heat, from_warming, to_warming, maps };

/// Where each coefficient of a reference state is. Those of the composition come last, and are
/// left off if it is fixed.
namespace at {
inline constexpr std::size_t abar = 0;
inline constexpr std::size_t zbar = 1;
inline constexpr std::size_t energy = 2;
inline constexpr std::size_t gas_share = 3;
inline constexpr std::size_t gamma1_slopes = 4;  ///< by x and P
inline constexpr std::size_t pure_terms = 7;
inline constexpr std::size_t mixed_terms = 9;
/// These and `per_slope_v` spare divisions: 1/rho0, 1/p0 and 1/(1 + zbar).
inline constexpr std::size_t per_density = 6;
inline constexpr std::size_t per_pressure = 7;
inline constexpr std::size_t per_particles = 8;
constexpr std::size_t slope_x(Relation relation) { return 9 + 3 * relation; }
constexpr std::size_t slope_v(Relation relation) { return slope_x(relation) + 1; }
constexpr std::size_t per_slope_v(Relation relation) { return slope_x(relation) + 2; }
constexpr std::size_t inverse_radius_squared(Map map) { return 15 + (1 + pure_terms) * map; }
constexpr std::size_t pure(Map map) { return inverse_radius_squared(map) + 1; }
inline constexpr std::size_t enthalpy = inverse_radius_squared(maps);  ///< rho0 w0/p0
inline constexpr std::size_t gamma1_mixed_slopes = enthalpy + 1;       ///< by a and b
constexpr std::size_t mixed(Map map) { return gamma1_mixed_slopes + 2 + mixed_terms * map; }
/// Like `inverse_radius_squared`, for deviations that hardly change the composition.
constexpr std::size_t inverse_wide_radius_squared(Map map) { return mixed(maps) + map; }
constexpr std::size_t end(bool mixing) {
  return mixing ? inverse_wide_radius_squared(maps) : enthalpy;
}
}  // namespace at

/// A radius is that of x. In slow flows the pressure deviates less, and the composition, which
/// matters little, more.
inline constexpr double pressure_span = 1.0 / 3;
inline constexpr double composition_span = 3;
/// The expansion in the composition may fail far sooner than the rest, as in partly ionized gas. So
/// a second, wider radius holds where the gas is well mixed.
inline constexpr double narrow_composition_span = 0.01;

/// The coefficients of one reference state.
std::vector<double> fit(const Eos& eos, const ThermoState& reference,
                        const Composition& composition, bool composition_varies, double tolerance);

struct Deviation {
  double x = 0;
  double a = 0;  ///< the relative deviation of 1/abar
  double b = 0;  ///< the deviation of zbar/abar

  /// The relative deviation of the number of particles in a gram.
  [[nodiscard]] double per_gram(const Composition& reference) const {
    return (a + reference.abar * b) / (1 + reference.zbar);
  }
  [[nodiscard]] Composition applied_to(const Composition& reference) const {
    return {reference.abar / (1 + a), (reference.zbar + reference.abar * b) / (1 + a)};
  }
};

struct Estimate {
  double value = 0;
  /// The squared distance from the reference, in units of the radius inside which `value` holds.
  double reach = 0;
};

/// `Coefficient` returns a coefficient from its place. Heat and pressure are in units of p0, and
/// temperature in units of T0.
template <bool Mixing, class Coefficient>
struct Local {
  Coefficient c;
  Deviation d;
  /// The heat that is expanded is (rho e)' - rho0 w0 x. This turns it into (rho e)' - w0 rho'.
  double heat_offset = 0;

  [[nodiscard]] Estimate pressure_from_heat(double heat) const {
    return forward(heat_relation, from_heat, heat - heat_offset);
  }
  [[nodiscard]] Estimate heat_from_pressure(double pressure) const {
    const Estimate heat = backward(heat_relation, to_heat, pressure);
    return {heat.value + heat_offset, heat.reach};
  }
  [[nodiscard]] Estimate pressure_from_temperature(double temperature) const {
    return forward(warming_relation, from_warming, temperature + crowding() * (1 + temperature));
  }
  [[nodiscard]] Estimate temperature_from_pressure(double pressure) const {
    const Estimate warming = backward(warming_relation, to_warming, pressure);
    return {(warming.value - crowding()) / (1 + crowding()), warming.reach};
  }
  [[nodiscard]] double gamma1(double pressure) const {
    double sum = c(at::slope_x(heat_relation)) + c(at::gamma1_slopes) * d.x +
                 c(at::gamma1_slopes + 1) * pressure;
    if constexpr (Mixing) {
      sum += c(at::gamma1_mixed_slopes) * d.a + c(at::gamma1_mixed_slopes + 1) * d.b;
    }
    return sum;
  }

 private:
  /// The warming is (1 + T'/T0)(1 + crowding) - 1.
  [[nodiscard]] double crowding() const { return c(at::gas_share) * d.x; }

  [[nodiscard]] Estimate forward(Relation relation, Map map, double v) const {
    return evaluate(map, c(at::slope_x(relation)) * d.x + c(at::slope_v(relation)) * v);
  }
  [[nodiscard]] Estimate backward(Relation relation, Map map, double pressure) const {
    const Estimate y = evaluate(map, pressure);
    return {(y.value - c(at::slope_x(relation)) * d.x) * c(at::per_slope_v(relation)), y.reach};
  }

  /// The terms are in the order of Series::Term.
  [[nodiscard]] Estimate evaluate(Map map, double y) const {
    const double x = d.x;
    const std::size_t p = at::pure(map);
    double higher = x * x * (c(p) + c(p + 3) * x + c(p + 4) * y) + x * y * c(p + 1) +
                    y * y * (c(p + 2) + c(p + 5) * x + c(p + 6) * y);
    const double distance = x * x + y * y * (1 / (pressure_span * pressure_span));
    if constexpr (Mixing) {
      const std::size_t m = at::mixed(map);
      higher += d.a * (c(m) + c(m + 2) * x + c(m + 3) * y + c(m + 6) * d.a + c(m + 7) * d.b) +
                d.b * (c(m + 1) + c(m + 4) * x + c(m + 5) * y + c(m + 8) * d.b);
      const auto within = [&](double span, std::size_t radius) {
        return (distance + (d.a * d.a + d.b * d.b) * (1 / (span * span))) * c(radius);
      };
      return {y + higher,
              lesser(within(composition_span, at::inverse_radius_squared(map)),
                     within(narrow_composition_span, at::inverse_wide_radius_squared(map)))};
    } else {
      return {y + higher, distance * c(at::inverse_radius_squared(map))};
    }
  }
};

}  // namespace poise::expansion
