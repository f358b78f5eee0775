#include "background/turning.hpp"

#include <numbers>

namespace poise {
namespace {

constexpr double rounding = 1e-9;

Vec3 east_of(const Vec3& position) {
  return (1 / std::hypot(position[0], position[1])) * Vec3{-position[1], position[0]};
}

/// The angle from one meridian to the next, if the grid is round; else zero.
double meridian_angle(const Grid& grid) {
  const int last = grid.dimension() - 1;
  if (last == 0 || grid.vertical_axis() != 0 || !grid.repeats_along(last)) {
    return 0;
  }
  const Vec3 step = (1.0 / grid.cells()[last]) * cartesian_frame[last];
  const Vec3 middle = 0.5 * (Vec3{1, 1, 1} - cartesian_frame[last]);
  const Vec3 first = east_of(grid.position(middle));
  const Vec3 second = east_of(grid.position(middle + step));
  const double angle = std::atan2(cross(first, second)[2], dot(first, second));
  for (Vec3 fraction : {Vec3{0.1, 0.3}, Vec3{0.9, 0.8}}) {
    fraction[last] = 0;
    const Vec3 here = grid.position(fraction);
    const Vec3 turned{std::cos(angle) * here[0] - std::sin(angle) * here[1],
                      std::sin(angle) * here[0] + std::cos(angle) * here[1], here[2]};
    const double misfit = norm(turned - grid.position(fraction + step)) +
                          norm(here - norm(here) * grid.up(fraction)) + std::abs(dot(here, first));
    if (!(misfit < rounding * norm(here))) {
      return 0;
    }
  }
  return std::abs(angle);
}

struct Arms {
  double lever;
  double square;  ///< stands for the distance from the axis, squared
};

/// A cell's lever is its centre's distance from the axis, s. Its square, and that of a face across
/// the colatitude, are s^2 less a share of (ds)^2, where ds is the change of s from one ring to the
/// next. Those shares keep the Coriolis force, and the transport of a rigid rotation, right up to
/// the last ring before a pole.
Arms arms_of(const Geometry& geometry, const Index& global, int axis) {
  const Index image = geometry.image(global, axis);
  if (axis != centre && geometry.past_pole(global, axis) && image == global) {
    return {0, 0};
  }
  const Grid& grid = geometry.grid();
  const auto distance = [&](double rings) {
    const Vec3 position =
        grid.position(geometry.fraction(image, axis) + Vec3{0, rings / geometry.cells()[1]});
    return std::hypot(position[0], position[1]);
  };
  const double s = distance(0);
  if (axis == 0 || grid.dimension() == 2) {
    return {s, s * s};
  }
  const double change = std::pow(distance(0.5) - distance(-0.5), 2);
  if (axis == centre) {
    return {s, s * s - change / 4};
  }
  const double square = std::max(s * s - change / 2, 0.0);
  return {square > 0 ? square / s : 0, square};
}

}  // namespace

Turning::Turning(const Domain& domain, const Equations& equations)
    : frame(equations.frame_rotation()),
      domain_(&domain),
      dimension_(domain.block.dimension),
      reach_(domain.block.ghosts[0]),
      rings_(dimension_ == 3 ? domain.block.size[1] : 1),
      rows_(domain.block, place(rings_ + reach_, 0)) {
  const Geometry& geometry = domain.mesh.geometry;
  const Block& block = domain.block;
  const int last = dimension_ - 1;
  angle = meridian_angle(domain.grid());
  round = angle > 0;
  if (!round) {
    return;
  }
  const bool wanted = equations.conditions.conserve_angular_momentum;
  through_faces = wanted && frame[2] != 0 && frame[0] == 0 && frame[1] == 0;
  balances_rings = wanted && geometry.periodic(last);
  // A wedge has an opposite meridian only if its copies fill the circle.
  const double wedges = 2 * std::numbers::pi / (angle * block.cells[last]);
  if ((balances_rings || block.axisymmetric()) && (geometry.pole(1, 0) || geometry.pole(1, 1)) &&
      std::abs(wedges - std::round(wedges)) < 1e-3 * wedges) {
    half_turn = static_cast<int>(std::lround(wedges)) * block.cells[last] / 2;
  }
  if (block.ranks[last] > 1) {
    const int colour = block.place[0] + block.ranks[0] * (dimension_ == 3 ? block.place[1] : 0);
    ring_ranks_ = domain.mesh.ranks.split(colour, block.place[last]);
  }
  for (int k = -reach_; k < block.size[last] + reach_; ++k) {
    east_.push_back(east_of(geometry.site(shifted({}, last, block.offset[last] + k)).position));
  }
  tabulate();
}

void Turning::tabulate() {
  const Block& block = domain_->block;
  const Geometry& geometry = domain_->mesh.geometry;
  // Flat faces lie this much nearer to the axis than the grid's points do.
  const double rate = frame[2] * std::cos(angle / 2);
  Box meridian = block.padded();
  meridian.lower[dimension_ - 1] = 0;
  meridian.upper[dimension_ - 1] = 1;
  const auto at = [&](const Index& index, int kind) -> double& {
    return rows_[place(ring(index), kind)][index[0]];
  };
  for (int axis = centre; axis < dimension_ - 1; ++axis) {
    meridian.for_each([&](const Index& index) {
      Index global = block.global(index);
      global[dimension_ - 1] = 0;
      const Arms arms = arms_of(geometry, global, axis);
      at(index, levers + axis + 1) = arms.lever;
      at(index, moments + axis + 1) = rate * arms.square;
      for (int side = 0; side < 2 && axis != centre && index[axis] > -reach_; ++side) {
        at(index, steps + 2 * axis + side) =
            rate * arms.square - at(shifted(index, axis, side - 1), moments);
      }
    });
  }
}

void Turning::add_amount(const Index& start, In values, Out sums) const {
  const int width = domain_->layout.width;
  vectorized(width, [=, around = east(start), volume = domain_->mesh.cells(start).volume,
                     arm = lever(start), own = moment(start), x = values + width,
                     y = values + std::ptrdiff_t{2} * width](int i) {
    sums[i] += volume[i] * (arm[i] * (around[0] * x[i] + around[1] * y[i]) + own[i] * values[i]);
  });
}

}  // namespace poise
