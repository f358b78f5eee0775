#include "oscillations/modes.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <poise/constants.hpp>

#include "oscillations/pencil.hpp"

namespace oscillations {
namespace {

/// Finds modes by their places in the whole spectrum, and remembers every count on the way.
class Bisection {
 public:
  Bisection(Pencil& pencil, double scale, double tolerance)
      : pencil_(&pencil), scale_(scale), tolerance_(tolerance) {}

  [[nodiscard]] int count(double omega) {
    const auto [entry, is_new] = counts_.try_emplace(omega);
    return is_new ? entry->second = pencil_->modes_below(omega) : entry->second;
  }

  [[nodiscard]] double omega(int place) {
    constexpr double farthest = 1e12;
    double low = -scale_;
    double high = scale_;
    while (count(low) > place && low > -farthest * scale_) {
      low *= 2;
    }
    while (count(high) <= place && high < farthest * scale_) {
      high *= 2;
    }
    while (high - low > tolerance_ * std::max(std::abs(high), 1e-4 * scale_)) {
      const double middle = 0.5 * (low + high);
      (count(middle) > place ? high : low) = middle;
    }
    return 0.5 * (low + high);
  }

 private:
  Pencil* pencil_;
  double scale_;
  double tolerance_;
  std::map<double, int> counts_;
};

/// Of modes that begin with the usual place of f, the one that shifts the whole body; or their end.
std::size_t find_shift(Pencil& pencil, const std::vector<double>& omegas) {
  std::vector<double> shares(omegas.size());
  std::ranges::transform(omegas, shares.begin(),
                         [&](double omega) { return pencil.share_of_shift(omega); });
  return std::accumulate(shares.begin(), shares.end(), 0.0) < 0.5
             ? omegas.size()
             : std::ranges::max_element(shares) - shares.begin();
}

}  // namespace

Modes find_modes(const Profile& profile, const Search& search) {
  double crossing = 0;
  double largest_buoyancy = 0;
  for (int n = 1; n < 2 * profile.cells(); n += 2) {
    const poise::Sounding& gas = profile.gas[n];
    const double depth = profile.heights[n + 1] - profile.heights[n - 1];
    crossing += depth * std::sqrt(gas.density / (gas.gamma1 * gas.pressure));
    largest_buoyancy =
        std::max(largest_buoyancy, profile.buoyancy(n - 1, n + 1) / (gas.density * depth));
  }
  Pencil pencil(profile, search.wave, search.attraction);
  Bisection spectrum(pencil, 1 / crossing, search.tolerance);
  const auto hertz = [](double omega) { return omega / (2 * poise::constants::pi); };

  // A wave along the layers adds one mode for each cell, of which the highest is f.
  const int first_p = search.wave > 0 ? profile.cells() : 0;
  Modes modes;
  for (int order = 0; order < search.p_orders; ++order) {
    modes.p.push_back(hertz(spectrum.omega(first_p + order)));
  }
  if (search.wave == 0) {
    return modes;
  }
  const int neutral = largest_buoyancy > 0 ? spectrum.count(1e-5 / crossing) : first_p;
  std::vector<double> omegas{spectrum.omega(first_p - 1)};
  for (int place = first_p - 2; place >= neutral && std::ssize(omegas) <= search.g_orders;
       --place) {
    omegas.push_back(spectrum.omega(place));
  }
  const bool shifts = search.attraction > 0 && profile.power > 0 && search.wave == 1;
  const std::size_t f = shifts && omegas.size() > 1 ? find_shift(pencil, omegas) : 0;
  for (std::size_t n = 0; n < omegas.size(); ++n) {
    if (n == f) {
      modes.f = hertz(omegas[n]);
    } else if (std::ssize(modes.g) < search.g_orders) {
      modes.g.push_back(hertz(omegas[n]));
    }
  }
  return modes;
}

}  // namespace oscillations
