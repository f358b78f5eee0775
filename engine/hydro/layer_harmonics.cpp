#include "hydro/layer_harmonics.hpp"

#include <numbers>
#include <numeric>

namespace poise {
namespace {

using Values = std::vector<double>;

double inner(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Appends what is new in `values` to an orthonormal set, unless that is only rounding.
bool extend(std::vector<Values>& units, Values values) {
  const double before = inner(values, values);
  for (int pass = 0; pass < 2; ++pass) {
    for (const Values& unit : units) {
      vectorized(static_cast<int>(values.size()),
                 [share = inner(unit, values), from = unit.data(), out = values.data()](int j) {
                   out[j] -= share * from[j];
                 });
    }
  }
  const double after = inner(values, values);
  if (!(after > 1e-20 * before)) {
    return false;
  }
  std::ranges::transform(values, values.begin(),
                         [scale = 1 / std::sqrt(after)](double value) { return scale * value; });
  units.push_back(std::move(values));
  return true;
}

Values times(Values values, const Values& factors) {
  std::ranges::transform(values, factors, values.begin(), std::multiplies());
  return values;
}

}  // namespace

LayerHarmonics::LayerHarmonics(const Model& model, double order, RingRange half) {
  const InnerLayers& layers = model.inner;
  const Block& block = model.block;
  const int highest = std::ranges::max(layers.degrees);
  const int rings = block.dimension == 3 ? block.cells[1] : 1;
  Values roots;  // of the volumes; all other values are multiplied by them
  Values first;
  Values cosines;
  Values waves;
  for (int ring = 0; ring < rings; ++ring) {
    const Vec3 up = model.mesh.geometry.site({0, ring, 0}).up;
    roots.push_back(std::sqrt(model.mesh.geometry.volume({0, ring, 0})));
    first.push_back(roots.back() * std::pow(std::hypot(up[0], up[1]), order));
    cosines.push_back(up[2]);
    waves.push_back(std::cos(std::numbers::pi * (ring + 0.5) / rings));
  }

  // In a half, each ring stands for its mirror image too.
  const bool folded = half.count < rings;
  Values images;
  for (int ring = half.first; ring < half.first + half.count; ++ring) {
    images.push_back(folded && 2 * ring + 1 != rings ? std::numbers::sqrt2 : 1);
  }
  const auto in_half = [&](const Values& values) {
    return times({&values[half.first], &values[half.first] + half.count}, images);
  };
  std::vector<Values> units;
  const auto offer = [&](double degree, int nodes, const Values& values) {
    const bool belongs = !folded || (nodes % 2 == 0) == (half.first == 0);
    if (belongs && fits(degree, highest) && extend(units, in_half(values))) {
      degrees.push_back(degree);
    }
  };
  // The first two degrees are exact, as the totals need them. The others have no slope at a wall.
  offer(order, 0, first);
  offer(order + 1, 1, times(first, cosines));
  if (order == 0) {
    offer(2, 2, times(times(first, cosines), cosines));
  }
  std::vector<Values> standing;
  extend(standing, first);
  const double step = std::numbers::pi / (layers.south - layers.north);
  for (int k = 1; k < rings && fits(order + k * step, highest) && !standing.empty() &&
                  extend(standing, times(standing.back(), waves));
       ++k) {
    offer(order + k * step, k, standing.back());
  }

  roots = in_half(roots);
  for (const Values& unit : units) {
    for (int ring = 0; ring < half.count; ++ring) {
      analysis.push_back(unit[ring] * roots[ring]);
      synthesis.push_back(unit[ring] / roots[ring]);
    }
  }
}

}  // namespace poise
