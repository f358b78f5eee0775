#include "symmetry.hpp"

#include <poise/constants.hpp>

namespace gravity {
namespace {

using poise::InputError;
using poise::Vec3;
using poise::constants::pi;

constexpr const char* or_monopole = ", or set `max_degree` to 0 for the monopole alone";

}  // namespace

Symmetry::Symmetry(const poise::Grid& grid, std::optional<int> max_degree)
    : power(grid.is_curved() ? grid.dimension() - 1 : 0), names_(grid.axis_names()) {
  const std::optional<int> vertical = grid.vertical_axis();
  const Vec3 somewhere{0.7, 0.3, 0.2};
  const Vec3 astray = grid.position(somewhere) - grid.height(somewhere) * grid.up(somewhere);
  if (!vertical || (power > 0 && (vertical != 0 || norm(astray) > 1e-9 * grid.height(somewhere)))) {
    throw InputError(
        "this grid has no solver for the potential, since its cells do not lie in plane or round "
        "layers. Use a spherical, axisymmetric, polar or cartesian grid");
  }
  axes = power == 1 ? poise::Index{0, 2, 1}
                    : poise::Index{*vertical, vertical == 0 ? 1 : 0, vertical == 2 ? 1 : 2};
  for (int place = 0; place < 3; ++place) {
    cells[place] = axes[place] < grid.dimension() ? grid.cells()[axes[place]] : 1;
  }
  for (int half = 0; half <= 2 * cells[0]; ++half) {
    (half % 2 == 0 ? faces : centres)
        .push_back(grid.height(0.5 * half / cells[0] * poise::cartesian_frame[*vertical]));
  }
  if (max_degree == 0) {
    return;
  }
  measure_across(grid);
  if (max_degree > highest) {
    throw InputError("`max_degree` is " + std::to_string(max_degree.value()) +
                     ", but the grid's cells hold no degree above " + std::to_string(highest) +
                     ". Lower it, or leave it out to take all");
  }
  highest = max_degree.value_or(highest);
}

void Symmetry::measure_across(const poise::Grid& grid) {
  const poise::Grid::Topology topology = grid.topology().value_or(poise::Grid::Topology());
  if (power == 2 && !(topology.poles[0] && topology.poles[1])) {
    throw InputError(
        std::string("this grid has no solver for the potential, since it lacks a pole. Let theta "
                    "reach from 0 to pi") +
        or_monopole);
  }
  for (int place = power == 2 ? 2 : 1; place < 3; ++place) {
    const int axis = axes[place];
    if (cells[place] == 1) {
      continue;
    }
    if (!grid.repeats_along(axis)) {
      throw InputError("this grid has no solver for the potential, since its cells differ along " +
                       names_[axis] + ". Use another grid" + or_monopole);
    }
    const Vec3 middle{0.5, 0.5, 0.5};
    const Vec3 from = grid.position(middle);
    const Vec3 to = grid.position(middle + (1.0 / cells[place]) * poise::cartesian_frame[axis]);
    const double step = power == 0
                            ? norm(to - from)
                            : std::atan2(cross(from, to)[2], from[0] * to[0] + from[1] * to[1]);
    double& fundamental = fundamentals_[place] = 2 * pi / (step * cells[place]);
    if (power > 0 && std::abs(fundamental - std::round(fundamental)) < 1e-3 * fundamental) {
      fundamental = std::round(fundamental);
    } else if (power == 2) {
      throw InputError(
          std::string("this grid has no solver for the potential, since its copies do not fill the "
                      "sphere. Let phi span 2 pi or a whole fraction of that") +
          or_monopole);
    }
    const int waves = cells[place] / 2;
    highest = std::max(highest, static_cast<int>(std::ceil(waves * (power > 0 ? fundamental : 1))));
  }
  highest = power == 2 ? cells[1] - 1 : highest;
}

void Symmetry::require_boundaries(const poise::Lattice& lattice) const {
  for (int place = 1; place < 3; ++place) {
    if (highest > 0 && fundamentals_[place] > 0 && !lattice.periodic[axes[place]]) {
      throw InputError("physics/self_gravity has no solver for the potential, since boundaries." +
                       names_[axes[place]] + " is not periodic. Make it so" + or_monopole);
    }
  }
}

double Symmetry::wavenumber(int place, int k) const {
  return fundamentals_[place] * std::min(k, cells[place] - k);
}

bool Symmetry::keeps(int place, int k) const {
  return (power > 0 ? wavenumber(place, k) : std::min(k, cells[place] - k)) <= highest;
}

}  // namespace gravity
