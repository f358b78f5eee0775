#include "oscillations/profile.hpp"

#include <algorithm>

namespace oscillations {
namespace {

poise::Site site_at(const poise::Grid& grid, double height) {
  poise::Vec3 fraction{0.9, 0.7, 0.6};
  std::fill(fraction.begin() + grid.dimension(), fraction.end(), 0.0);
  const poise::Site known = grid.site_at(fraction);
  return {known.position + (height - known.height) * known.up, height, known.up, height, height};
}

/// Evenly spaced faces would get equal shares of this. A third goes to each of the height, the
/// pressure's logarithm and the phase of a gravity wave.
std::vector<double> shares_of(const Profile& even) {
  std::array<std::vector<double>, 2> sums{{{0}, {0}}};
  for (int n = 0; n < 2 * even.cells(); n += 2) {
    const double depth = even.heights[n + 2] - even.heights[n];
    const double phase =
        std::sqrt(std::max(even.buoyancy(n, n + 2), 0.0) * depth / even.gas[n + 1].density);
    sums[0].push_back(sums[0].back() +
                      std::abs(std::log(even.gas[n].pressure / even.gas[n + 2].pressure)));
    sums[1].push_back(sums[1].back() + phase / (even.power > 0 ? even.heights[n + 1] : 1));
  }
  std::vector<double> shares;
  for (int n = 0; n <= even.cells(); ++n) {
    double& share = shares.emplace_back(1.0 * n / even.cells());
    for (const std::vector<double>& sum : sums) {
      share += sum.back() > 0 ? sum[n] / sum.back() : 0;
    }
  }
  return shares;
}

}  // namespace

std::array<double, 2> height_range(const poise::Grid& grid) {
  if (const std::optional<int> vertical = grid.vertical_axis()) {
    return {grid.height({}), grid.height(poise::cartesian_frame[*vertical])};
  }
  poise::Vec3 corner;
  std::fill_n(corner.begin(), grid.dimension(), 1.0);
  return {grid.is_curved() ? 0 : grid.height({}), grid.height(corner)};
}

Profile::Profile(const poise::Grid& grid, const Sounder& sounder, int cells)
    : power(grid.is_curved() ? grid.dimension() - 1 : 0) {
  const auto sample = [&](const std::vector<double>& faces) {
    heights.assign(1, faces[0]);
    for (std::size_t n = 1; n < faces.size(); ++n) {
      heights.insert(heights.end(), {0.5 * (faces[n - 1] + faces[n]), faces[n]});
    }
    gas.clear();
    for (const double height : heights) {
      gas.push_back(sounder(site_at(grid, height)));
    }
  };
  const auto [bottom, top] = height_range(grid);
  const int coarse = std::max(cells / 4, 1);
  std::vector<double> even;
  for (int n = 0; n <= coarse; ++n) {
    even.push_back(std::lerp(bottom, top, 1.0 * n / coarse));
  }
  sample(even);

  const std::vector<double> shares = shares_of(*this);
  std::vector<double> faces{bottom};
  for (int n = 1; n < cells; ++n) {
    const double share = shares.back() * n / cells;
    const auto k = std::ranges::upper_bound(shares, share) - shares.begin();
    faces.push_back(
        std::lerp(even[k - 1], even[k], (share - shares[k - 1]) / (shares[k] - shares[k - 1])));
  }
  faces.push_back(top);
  sample(faces);
}

bool Profile::moves() const {
  return std::ranges::any_of(gas, [](const poise::Sounding& one) { return one.speed > 0; });
}

/// It holds across a step in the density too.
double Profile::buoyancy(int from, int to) const {
  const poise::Sounding& low = gas[from];
  const poise::Sounding& high = gas[to];
  const poise::Sounding& middle = gas[(from + to) / 2];
  const double fall = std::log(low.pressure / high.pressure) / middle.gamma1;
  const double thinning = std::log(low.density / high.density);
  // What is left in adiabatic gas is the error of these differences.
  if (std::abs(thinning - fall) <= 1e-5 * std::abs(fall)) {
    return 0;
  }
  const double density =
      std::abs(thinning) > 1e-6 ? (low.density - high.density) / thinning : middle.density;
  return middle.gravity * density * (thinning - fall);
}

}  // namespace oscillations
