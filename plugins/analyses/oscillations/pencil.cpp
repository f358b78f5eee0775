#include "oscillations/pencil.hpp"

#include <limits>
#include <poise/constants.hpp>

namespace oscillations {
namespace {

double area(const Profile& profile, int point) {
  return std::pow(profile.heights[point], profile.power);
}

/// What the square of the potential's gradient counts for.
double weight_of_field(double attraction) { return 1 / (4 * poise::constants::pi * attraction); }

}  // namespace

Pencil::Pencil(const Profile& profile, double wave, double attraction)
    : square_(wave * (profile.power == 2 ? wave + 1 : wave)),
      stiffness_(std::size_t{unknowns} * profile.cells() + band),
      mass_(stiffness_.size()) {
  for (int cell = 0; cell < profile.cells(); ++cell) {
    add_cell(profile, cell, attraction);
    if (cell + 1 < profile.cells()) {
      add_face(profile, cell, attraction);
    }
  }
  if (attraction > 0) {
    add_vacuum(profile, wave, attraction);
  }
  for (std::size_t n = 0; n < mass_.size(); ++n) {  // Those that do not exist.
    stiffness_[n][0] += mass_[n] == 0 && stiffness_[n][0] == 0 ? 1 : 0;
  }
}

void Pencil::add_cell(const Profile& profile, int cell, double attraction) {
  const int middle = 2 * cell + 1;
  const poise::Sounding& gas = profile.gas[middle];
  const double depth = profile.heights[middle + 1] - profile.heights[middle - 1];
  const double volume =
      depth * (area(profile, middle) + (profile.power == 2 ? depth * depth / 12 : 0));
  const double spread = square_ * depth / (profile.power == 1 ? profile.heights[middle] : 1);
  const double stiffness = gas.gamma1 * gas.pressure;
  const int first = unknowns * cell;
  mass_[first + sideways] = square_ > 0 ? gas.density * volume : 0;

  // For each unknown that moves the cell's gas: the pressure and the mass that it adds there.
  struct Motion {
    int unknown;
    double pressure;
    double mass;
  };
  const double across = std::sqrt(spread * volume);
  std::vector<Motion> motions{
      {first + sideways, stiffness * across / volume, gas.density * across}};
  for (const int side : {-1, 1}) {
    if (const int face = middle + side; face > 0 && face < 2 * profile.cells()) {
      const double outward = side * area(profile, face);
      motions.push_back({first + (side < 0 ? upward - unknowns : upward),
                         0.5 * gas.density * gas.gravity - stiffness * outward / volume,
                         -profile.gas[face].density * outward});
    }
  }
  for (const Motion& one : motions) {
    for (const Motion& other : motions) {
      if (other.unknown >= one.unknown) {
        stiffness_[one.unknown][other.unknown - one.unknown] +=
            volume / stiffness * one.pressure * other.pressure;
      }
    }
    if (const int own = first + potential; attraction > 0) {
      stiffness_[std::min(own, one.unknown)][std::abs(own - one.unknown)] += one.mass;
    }
  }
  stiffness_[first + potential][0] += attraction > 0 ? spread * weight_of_field(attraction) : 0;
}

void Pencil::add_face(const Profile& profile, int cell, double attraction) {
  const int face = 2 * cell + 2;
  const int first = unknowns * cell;
  const double depth = profile.heights[face + 1] - profile.heights[face - 1];
  mass_[first + upward] = profile.gas[face].density * area(profile, face) * depth;
  stiffness_[first + upward][0] += area(profile, face) * profile.buoyancy(face - 1, face + 1);
  if (attraction > 0) {
    const double link = area(profile, face) / depth * weight_of_field(attraction);
    stiffness_[first + potential][0] += link;
    stiffness_[first + potential][unknowns] -= link;
    stiffness_[first + potential + unknowns][0] += link;
  }
}

/// Beyond each end, the potential falls off as in empty space.
void Pencil::add_vacuum(const Profile& profile, double wave, double attraction) {
  for (const int end : {0, 1}) {
    const int face = 2 * end * profile.cells();
    const double radius = profile.power > 0 ? profile.heights[face] : 1;
    const double gap = std::abs(profile.heights[face] - profile.heights[face + 1 - 2 * end]);
    const double order = wave + (profile.power == 2 ? end : 0);
    // A plane's or a cylinder's mean potential does not, and is zero at the top.
    const double reach = order > 0 ? radius / order : end == 1 ? 0 : INFINITY;
    stiffness_[unknowns * end * (profile.cells() - 1) + potential][0] +=
        area(profile, face) / (gap + reach) * weight_of_field(attraction);
  }
}

int Pencil::modes_below(double omega) {
  const double square = omega * std::abs(omega);
  factors_ = stiffness_;
  int negative = 0;
  for (std::size_t n = 0; n + band < factors_.size(); ++n) {
    Row& row = factors_[n];
    row[0] -= square * mass_[n];
    row[0] += row[0] == 0 ? std::numeric_limits<double>::epsilon() * stiffness_[n][0] : 0;
    negative += row[0] < 0 ? 1 : 0;
    const double per_pivot = 1 / row[0];
    for (int below = 1; below <= band; ++below) {
      for (int right = below; right <= band; ++right) {
        factors_[n + below][right - below] -= row[below] * per_pivot * row[right];
      }
    }
  }
  return negative;
}

/// By inverse iteration, from the shift itself.
double Pencil::share_of_shift(double omega) {
  std::ignore = modes_below(omega);
  const std::size_t count = mass_.size() - band;
  const auto shift = [&](std::size_t n) {
    return n % unknowns == sideways ? std::sqrt(square_) : 1;
  };
  std::vector<double> mode(mass_.size());
  for (std::size_t n = 0; n < count; ++n) {
    mode[n] = shift(n);
  }
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t n = 0; n < count; ++n) {
      mode[n] *= omega * omega * mass_[n];
    }
    for (std::size_t n = 0; n < count; ++n) {
      for (int below = 1; below <= band; ++below) {
        mode[n + below] -= factors_[n][below] / factors_[n][0] * mode[n];
      }
    }
    for (std::size_t n = count; n-- > 0;) {
      for (int right = 1; right <= band; ++right) {
        mode[n] -= factors_[n][right] * mode[n + right];
      }
      mode[n] /= factors_[n][0];
    }
  }
  std::array<double, 3> sums{};
  for (std::size_t n = 0; n < count; ++n) {
    sums = {sums[0] + mass_[n] * mode[n] * shift(n), sums[1] + mass_[n] * mode[n] * mode[n],
            sums[2] + mass_[n] * shift(n) * shift(n)};
  }
  return sums[0] / sums[1] * sums[0] / sums[2];
}

}  // namespace oscillations
