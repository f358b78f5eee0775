// The expansion of an equation of state about one reference state.
//
// With x = rho'/rho0 and P = p'/p0, two relations are expanded: P against the heat, and P against
// the warming. For either, y = slope_x x + slope_v v is P to first order, with exact slopes, and
//   P = y + forward(x, y),   y = P + backward(x, P),
// where the polynomials hold the higher terms and the composition's. The variables are chosen so
// that these vanish for an ideal gas, which is what makes their range wide.
#pragma once

#include <cstddef>
#include <vector>

#include "poise/eos.hpp"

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
constexpr std::size_t slope_x(Relation relation) { return 6 + 2 * relation; }
constexpr std::size_t slope_v(Relation relation) { return slope_x(relation) + 1; }
constexpr std::size_t inverse_radius_squared(Map map) { return 10 + (1 + pure_terms) * map; }
constexpr std::size_t pure(Map map) { return inverse_radius_squared(map) + 1; }
inline constexpr std::size_t gamma1_mixed_slopes = inverse_radius_squared(maps);  ///< by a and b
constexpr std::size_t mixed(Map map) { return gamma1_mixed_slopes + 2 + mixed_terms * map; }
constexpr std::size_t end(bool mixing) { return mixing ? mixed(maps) : gamma1_mixed_slopes; }
}  // namespace at

/// The coefficients of one reference state.
std::vector<double> fit(const Eos& eos, const ThermoState& reference,
                        const Composition& composition, bool composition_varies);

struct Deviation {
  double x = 0;
  double a = 0;  ///< the relative deviation of 1/abar
  double b = 0;  ///< the deviation of zbar/abar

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

  [[nodiscard]] Estimate pressure_from_heat(double heat) const {
    return forward(heat_relation, from_heat, heat);
  }
  [[nodiscard]] Estimate heat_from_pressure(double pressure) const {
    return backward(heat_relation, to_heat, pressure);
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
  /// The relative deviation of the number of particles in a volume, as far as the pressure feels
  /// it. The warming is (1 + T'/T0)(1 + crowding) - 1.
  [[nodiscard]] double crowding() const {
    double particles = d.x;
    if constexpr (Mixing) {
      particles += (1 + d.x) * (d.a + c(at::abar) * d.b) / (1 + c(at::zbar));
    }
    return c(at::gas_share) * particles;
  }

  [[nodiscard]] Estimate forward(Relation relation, Map map, double v) const {
    return evaluate(map, c(at::slope_x(relation)) * d.x + c(at::slope_v(relation)) * v);
  }
  [[nodiscard]] Estimate backward(Relation relation, Map map, double pressure) const {
    const Estimate y = evaluate(map, pressure);
    return {(y.value - c(at::slope_x(relation)) * d.x) / c(at::slope_v(relation)), y.reach};
  }

  /// The terms are in the order of Series::Term.
  [[nodiscard]] Estimate evaluate(Map map, double y) const {
    const double x = d.x;
    const std::size_t p = at::pure(map);
    double higher = x * x * (c(p) + c(p + 3) * x + c(p + 4) * y) + x * y * c(p + 1) +
                    y * y * (c(p + 2) + c(p + 5) * x + c(p + 6) * y);
    double distance = x * x + y * y;
    if constexpr (Mixing) {
      const std::size_t m = at::mixed(map);
      higher += d.a * (c(m) + c(m + 2) * x + c(m + 3) * y + c(m + 6) * d.a + c(m + 7) * d.b) +
                d.b * (c(m + 1) + c(m + 4) * x + c(m + 5) * y + c(m + 8) * d.b);
      distance += d.a * d.a + d.b * d.b;
    }
    return {y + higher, distance * c(at::inverse_radius_squared(map))};
  }
};

}  // namespace poise::expansion
