#include "thermo/expansion_radii.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>

namespace poise::expansion {
namespace {

/// The probes get this much of the tolerance, which leaves room for the directions between them.
constexpr double probes_share = 0.6;
/// The sound speed only sets dissipation and steps, so Gamma1 may err this many times as much.
constexpr double gamma1_allowance = 1e3;
constexpr double largest_radius = 0.25;
/// Kept even on the edge of a table: below it, differences of totals are the less accurate.
constexpr double smallest_radius = 1e-7;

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

/// Nothing, if some probe does not exist. The stored radius of this `span` in composition must be
/// one, and any other next to none.
std::optional<Trial> probe(const Neighbourhood& near, std::span<const double> c, double span,
                           double radius) {
  const auto coefficient = [c](std::size_t place) { return c[place]; };
  Trial trial;
  for (const auto& [x, p, a, b] : directions(span > 0)) {
    // Electrons that are not there cannot be taken away, so the probe goes the other way.
    const double electrons = c[at::zbar] == 0 ? std::abs(b) : b;
    const Deviation d{radius * x, radius * span * a, radius * span * electrons};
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

/// The squares of the maps' radii. Shrinks the sphere until every map has passed on one.
std::array<double, maps> find_radii(std::span<const double> c, const Neighbourhood& near,
                                    double span, double tolerance) {
  std::array<double, maps> squares{};
  for (double radius = largest_radius;
       radius > smallest_radius && std::ranges::count(squares, 0.0) > 0;) {
    double shrink = 0.4;
    if (const std::optional<Trial> trial = probe(near, c, span, radius)) {
      for (std::size_t map = 0; map < maps; ++map) {
        if (squares[map] == 0 && trial->error[map] < tolerance) {
          squares[map] = trial->nearest[map];
        } else if (squares[map] == 0) {
          const double power = span > 0 ? 1.0 / 3 : 1.0 / 4;
          shrink = std::max(shrink, 0.9 * std::pow(tolerance / trial->error[map], power));
        }
      }
    }
    radius *= shrink;
  }
  return squares;
}

using Place = std::size_t (*)(Map);

void store(std::span<double> c, Place place, const std::array<double, maps>& squares) {
  for (const Map map : {from_heat, to_heat, from_warming, to_warming}) {
    c[place(map)] = 1 / std::max(squares[map], smallest_radius * smallest_radius);
  }
}

}  // namespace

void store_radii(std::span<double> c, const Neighbourhood& near, bool mixing, double tolerance) {
  const auto radii = [&](Place own, Place other, double span) {
    store(c, own, {1, 1, 1, 1});
    store(c, other, {});
    return find_radii(c, near, span, probes_share * tolerance);
  };
  const Place usual = at::inverse_radius_squared;
  const Place wide = at::inverse_wide_radius_squared;
  const std::array<double, maps> squares = radii(usual, wide, mixing ? composition_span : 0);
  if (mixing) {
    store(c, wide, radii(wide, usual, narrow_composition_span));
  }
  store(c, usual, squares);
}

}  // namespace poise::expansion
