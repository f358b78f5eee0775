#include "shape.hpp"

#include <algorithm>
#include <poise/constants.hpp>

namespace magnetic {

using poise::InputError;
using poise::Vec3;
using poise::constants::pi;

namespace {

[[noreturn]] void refuse_grid(const std::string& reason) {
  throw InputError("a magnetic field cannot use this grid, since " + reason +
                   ". Use a cartesian grid in 2D or 3D, or a polar, axisymmetric or spherical one");
}

double angle_between(const Vec3& one, const Vec3& other) {
  return std::atan2(norm(cross(one, other)), dot(one, other));
}

}  // namespace

Shape::Shape(const poise::PhysicsSetup& setup, const WallNames& walls)
    : grid(setup.grid), round(grid.is_curved()), solid(grid.dimension() == 3) {
  const int last = grid.dimension() - 1;
  if (last == 0) {
    refuse_grid("its gas cannot move across its one axis");
  }
  if (grid.vertical_axis() != (round ? 0 : last)) {
    refuse_grid("its cells do not lie in plane or round layers");
  }
  const poise::Index order = round   ? poise::Index{0, solid ? 1 : 2, last}
                             : solid ? poise::Index{2, 0, 1}
                                     : poise::Index{1, 2, 0};
  for (int axis = 0; axis < 3; ++axis) {
    axes[axis].of_grid = order[axis];
    axes[axis].cells = order[axis] <= last ? grid.cells()[order[axis]] : 1;
    for (auto& by_axis : factors_) {
      by_axis[axis].assign(2 * axes[axis].cells + 1, 1.0);
    }
  }
  find_ends(setup, walls);
  require_usable_ends();
  measure_height();
  round ? measure_angles() : measure_box();
  require_fit();
}

void Shape::find_ends(const poise::PhysicsSetup& setup, const WallNames& walls) {
  const std::array<bool, 2> poles = grid.topology().value_or(poise::Grid::Topology()).poles;
  const std::array<std::array<bool, 2>, 3> narrows{
      {{round && grid.height({}) == 0, false}, poles, {}}};
  for (int axis = 0; axis < 3; ++axis) {
    const int own = axes[axis].of_grid;
    if (own >= grid.axes() || (setup.periodic[own] && !narrows[axis][0] && !narrows[axis][1])) {
      continue;
    }
    for (const int end : {0, 1}) {
      if (setup.open[own][end] && !narrows[axis][end]) {
        throw InputError("a magnetic field needs walls or periodic ends, but boundaries." +
                         grid.axis_names()[own] + " is open");
      }
      axes[axis].ends[end] = narrows[axis][end]               ? End::pole
                             : walls[own][end] == "normal"    ? End::normal
                             : walls[own][end] == "insulator" ? End::insulator
                                                              : End::conductor;
    }
  }
}

void Shape::require_usable_ends() const {
  if (round && (axes[0].periodic() || (solid && axes[1].periodic()))) {
    throw InputError("a magnetic field cannot be periodic along the radius or the colatitude");
  }
  if ((axes[0].either(End::pole) || axes[1].either(End::pole)) && !axes[2].periodic()) {
    throw InputError(
        "a magnetic field needs a periodic azimuth where the grid has a pole or the centre");
  }
  const bool whole = axes[2].periodic() && axes[1].both(round && solid ? End::pole : End::periodic);
  if (std::ranges::any_of(axes, [](const Axis& one) { return one.either(End::insulator); }) &&
      !whole) {
    throw InputError(
        "a wall can be an insulator only at the top or the bottom of a grid that has no sides: a "
        "periodic box, a ring, or a shell from pole to pole. Use \"normal\", which is close to it");
  }
}

void Shape::measure_height() {
  const int cells = axes[0].cells;
  heights_.resize(2 * cells + 1);
  for (int half = 0; half <= 2 * cells; half += 2) {
    heights_[half] = grid.height(fraction({half, 1, 1}));
  }
  for (int half = 1; half < 2 * cells; half += 2) {
    heights_[half] = 0.5 * (heights_[half - 1] + heights_[half + 1]);
  }
  std::vector<double>& steps = factors_[0][0];
  for (int half = 0; half <= 2 * cells; ++half) {
    steps[half] = heights_[std::min(half + 1, 2 * cells)] - heights_[std::max(half - 1, 0)];
  }
  if (axes[0].periodic()) {
    steps.front() += steps.back();
  }
}

void Shape::set_steps(int axis, double step) {
  std::vector<double>& steps = factors_[axis][axis];
  std::ranges::fill(steps, step);
  if (!axes[axis].periodic()) {
    steps.front() = steps.back() = step / 2;
  }
}

void Shape::measure_box() {
  for (int axis = solid ? 1 : 2; axis < 3; ++axis) {
    const Vec3 side = grid.position(poise::cartesian_frame[axes[axis].of_grid]) - grid.position({});
    set_steps(axis, norm(side) / axes[axis].cells);
  }
}

/// With these chords in place of the arcs, a uniform field has no divergence and no current.
void Shape::measure_angles() {
  factors_[2][0] = heights_;
  const auto east = [&](int half) { return frame(fraction({1, axes[1].cells, half}))[2]; };
  double turn = angle_between(east(0), east(2));
  if (const double lack = 2 * pi / (turn * axes[2].cells); std::abs(lack - 1) < 1e-4) {
    closure_ = lack;
    turn *= lack;
  }
  set_steps(2, grid.axisymmetric() ? 2 * pi : 2 * std::sin(turn / 2));
  kept_in_mean[2] = flat(2) ? 1 : std::cos(turn / 2);
  if (!solid) {
    return;
  }
  factors_[1][0] = heights_;
  const auto up = [&](int half) { return grid.up(fraction({1, half, 1})); };
  const double step = 2 * angle_between(up(0), up(1));
  set_steps(1, std::sin(step));
  kept_in_mean[1] = std::cos(step / 2);
  std::vector<double>& sines = factors_[2][1];
  for (int half = 0; half <= 2 * axes[1].cells; ++half) {
    sines[half] = axes[1].is(End::pole, half) ? 0
                                              : std::hypot(up(half)[0], up(half)[1]) *
                                                    (half % 2 == 0 ? kept_in_mean[1] : 1);
  }
}

/// The grid may be a user's own.
void Shape::require_fit() const {
  for (const double share : {0.0, 0.3, 0.99}) {
    poise::Index centre{};
    for (int axis = 0; axis < 3; ++axis) {
      centre[axis] = 2 * static_cast<int>(share * axes[axis].cells) + 1;
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (axes[axis].of_grid >= grid.axes()) {
        continue;
      }
      const Vec3 side = grid.position(fraction(poise::shifted(centre, axis, 1))) -
                        grid.position(fraction(poise::shifted(centre, axis, -1)));
      const double shrunk =
          axis > 0 && round ? grid.height(fraction(centre)) / height(centre[0]) : 1;
      const double length = shrunk * factor(axis, 0, centre[0]) * factor(axis, 1, centre[1]) *
                            factor(axis, 2, centre[2]) / (axis == 1 ? kept_in_mean[1] : 1);
      if (!(norm(side - length * frame(fraction(centre))[axis]) < 1e-3 * length)) {
        refuse_grid("its cells are slanted, or uneven across the layers");
      }
    }
  }
}

double Shape::factor(int direction, int axis, int half) const {
  const int last = 2 * axes[axis].cells;
  if (axes[axis].periodic()) {
    return factors_[direction][axis][(half % last + last) % last];
  }
  return half < 0 || half > last ? 0 : factors_[direction][axis][half];
}

double Shape::mean_factor(int direction, int axis, int half) const {
  const double plain = factor(direction, axis, half);
  return plain == 0 && axes[axis].is(End::pole, half)
             ? factor(direction, axis, half == 0 ? 1 : half - 1) / 2
             : plain;
}

Vec3 Shape::fraction(const poise::Index& halves) const {
  Vec3 found;
  for (int axis = 0; axis < 3; ++axis) {
    if (axes[axis].of_grid < grid.dimension()) {
      found[axes[axis].of_grid] = 0.5 * halves[axis] / axes[axis].cells;
    }
  }
  return found;
}

Vec3 Shape::closed_fraction(const poise::Index& halves) const {
  Vec3 found = fraction(halves);
  found[axes[2].of_grid] *= closure_;
  return found;
}

poise::Frame Shape::frame(const Vec3& fraction) const {
  const poise::Frame own = grid.frame(fraction);
  const Vec3& up = own[axes[0].of_grid];
  const Vec3& around = own[axes[2].of_grid];
  return {up, cross(around, up), around};
}

bool Shape::holds_uniform(const Vec3& field) const {
  const poise::Frame first = frame(closed_fraction({1, 0, 0}));
  for (int axis = 1; axis < 3; ++axis) {
    const poise::Frame last =
        frame(closed_fraction(poise::shifted({1, 0, 0}, axis, 2 * axes[axis].cells)));
    for (int n = 0; n < 3 && axes[axis].periodic(); ++n) {
      if (std::abs(dot(first[n] - last[n], field)) > 1e-12 * norm(field)) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace magnetic
