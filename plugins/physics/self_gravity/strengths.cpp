#include "strengths.hpp"

#include <algorithm>
#include <poise/constants.hpp>

#include "column.hpp"

namespace gravity {
namespace {

/// The background, by layer.
struct Body {
  Body(const Symmetry& symmetry, const poise::Grid& grid, const poise::Problem& problem) {
    const int layers = symmetry.cells[0];
    const auto at = [&](double place) {
      return problem.background(
          grid.site_at({std::max(place, 1e-6) / layers, 0.5, grid.dimension() > 2 ? 0.5 : 0}));
    };
    double mass = 0;
    double weights = 0;
    for (int n = 0; n < layers; ++n) {
      const poise::Background gas = at(n + 0.5);
      const double lower = at(n).density;
      const double upper = at(n + 1).density;
      const double depth = symmetry.faces[n + 1] - symmetry.faces[n];
      const double area = std::pow(symmetry.centres[n], 2);
      const double pull = norm(gas.gravity);
      const double fall = std::max(lower - upper, 0.0);
      const bool surface = symmetry.power == 1 && n + 1 == layers;
      yields.push_back(pull > 0 ? (surface ? lower : fall) / (pull * depth) : 0);
      mass += 4 * poise::constants::pi * area * depth * gas.density;
      roughness += fall * pull * area * std::pow(std::log(lower / upper), 2);
      weights += fall * pull * area;
    }
    roughness = weights > 0 ? roughness / weights : 0;
    holds_itself = norm(at(layers).gravity) * std::pow(symmetry.faces.back(), 2) >
                   0.5 * poise::constants::gravitation * mass;
  }

  /// How far the density rises where the potential falls by one, in hydrostatic balance. A ring's
  /// last includes the step to empty space, which leaves its wall as firm a hold as a sphere's has.
  std::vector<double> yields;
  /// The square of a layer's depth over the density's scale height, weighted by a shift's energy.
  double roughness = 0;
  bool holds_itself = false;
};

/// The most that a potential can raise itself by, through the density that yields to it. Above one,
/// the background is unstable.
double gain(const Column& column, const std::vector<double>& yields) {
  std::vector<double> potential(yields.size(), 1.0);
  double largest = 0;
  for (int iteration = 0; iteration < 200; ++iteration) {
    for (std::size_t n = 0; n < yields.size(); ++n) {
      potential[n] *= -yields[n];
    }
    Column::solve(std::array{Column::Line{&column, potential.data()}});
    largest = std::ranges::max(potential);
    for (double& value : potential) {
      value /= largest;
    }
  }
  return largest;
}

}  // namespace

std::vector<double> safe_strengths(const Symmetry& symmetry, const poise::Grid& grid,
                                   const poise::Problem& problem) {
  std::vector<double> strengths{1};
  if (symmetry.power == 0) {
    return strengths;
  }
  const Body body(symmetry, grid, problem);
  for (int degree = 1; degree <= symmetry.highest && body.holds_itself; ++degree) {
    // The errors of polytropes and stellar models are about a tenth of the roughness.
    const double worst =
        gain(Column(symmetry, degree, false), body.yields) * (1 + body.roughness / 2);
    if (!(worst > 1)) {
      break;
    }
    strengths.push_back(1 / worst);
  }
  return strengths;
}

}  // namespace gravity
