#include "expected.hpp"

#include <algorithm>
#include <poise/constants.hpp>

#include "oscillations/modes.hpp"

namespace waves {
namespace {

using poise::constants::pi;

constexpr int g_orders = 12;
constexpr int p_orders = 2;
constexpr std::size_t most_wavenumbers = 33;

/// The mean of N across each layer, rad/s.
std::vector<double> buoyancy_of(const poise::LayerSet& layers,
                                const oscillations::Profile& profile) {
  const std::vector<double>& faces = layers.face_heights;
  std::vector<double> means(layers.count());
  for (int n = 0; n < 2 * profile.cells(); n += 2) {
    const double bottom = profile.heights[n];
    const double top = profile.heights[n + 2];
    const double own = std::sqrt(std::max(profile.buoyancy(n, n + 2), 0.0) /
                                 (profile.gas[n + 1].density * (top - bottom)));
    for (int layer = 0; layer < layers.count(); ++layer) {
      const double shared = std::min(top, faces[layer + 1]) - std::max(bottom, faces[layer]);
      means[layer] += own * std::max(shared, 0.0) / (faces[layer + 1] - faces[layer]);
    }
  }
  return means;
}

}  // namespace

Expected::Expected(const poise::Survey& survey, const poise::Grid& grid,
                   const std::vector<double>& wavenumbers, double highest)
    : lowest(wavenumbers.size(), NAN),
      g(lowest.size() * g_orders, NAN),
      f(lowest),
      p(lowest.size() * p_orders, NAN) {
  const poise::LayerSet& layers = survey.layers();
  const oscillations::Profile profile(
      grid, [&](const poise::Site& site) { return survey.sounding(site); },
      std::clamp(6 * layers.count(), 400, 2000));
  const std::vector<double> frequencies = buoyancy_of(layers, profile);
  buoyancy = std::ranges::max(frequencies) / (2 * pi);

  for (std::size_t bin = 1; bin < lowest.size() && wavenumbers[bin] <= highest && buoyancy > 0;
       ++bin) {
    const double wave = wavenumbers[bin];
    lowest[bin] = 0;
    for (int n = 0; n < layers.count(); ++n) {
      // A gravity wave's frequency is N times the horizontal share of its wave vector.
      const double along = std::sqrt(wave * (wave + (profile.power == 2 ? 1 : 0))) /
                           (profile.power > 0 ? layers.heights[n] : 1);
      const double across =
          2 * pi / (fewest_cells * (layers.face_heights[n + 1] - layers.face_heights[n]));
      lowest[bin] =
          std::max(lowest[bin], frequencies[n] * along / std::hypot(along, across) / (2 * pi));
    }
  }

  using End = poise::LayerSet::End;
  if (profile.moves() || layers.ends != std::array{End::wall, End::wall}) {
    return;
  }
  for (std::size_t bin = 0; bin < std::min(f.size(), most_wavenumbers); ++bin) {
    const double wave = wavenumbers[bin];
    const int degree = static_cast<int>(profile.power > 0 ? std::lround(wave) : bin);
    const oscillations::Modes modes =
        find_modes(profile, {wave, survey.attraction(degree), g_orders, p_orders, 1e-5});
    std::ranges::copy(modes.g, &g[bin * g_orders]);
    f[bin] = modes.f.value_or(NAN);
    std::ranges::copy(modes.p, &p[bin * p_orders]);
  }
}

std::vector<poise::Series> Expected::datasets() const {
  return {poise::Series::number("buoyancy_frequency", "1/s", buoyancy),
          {"lowest_frequency", "1/s", lowest},
          {"modes/g", "1/s", g, {f.size(), g_orders}},
          {"modes/f", "1/s", f},
          {"modes/p", "1/s", p, {f.size(), p_orders}}};
}

}  // namespace waves
