// A grid is tried in each dimension that it accepts, unless its cells are set.
#include <algorithm>
#include <set>

#include "mesh/geometry.hpp"
#include "verify/laws.hpp"

namespace poise::verify {
namespace {

std::string place_of(const Grid& grid, const Vec3& fraction) {
  std::string text = "at the fractions (";
  for (int d = 0; d < grid.dimension(); ++d) {
    text.append(d > 0 ? ", " : "").append(brief(fraction[d]));
  }
  return text + ")";
}

Vec3 moved(Vec3 fraction, int axis, double by) {
  fraction[axis] += by;
  return fraction;
}

void check_axes(const Grid& grid, Worst& worst) {
  const std::vector<std::string> names = grid.axis_names();
  const std::set<std::string> distinct(names.begin(), names.end());
  const int vertical = grid.vertical_axis().value_or(0);
  const bool named = std::ssize(names) == grid.dimension() && distinct.size() == names.size();
  worst.add(named && vertical >= 0 && vertical < grid.dimension() ? 0 : 1,
            "in " + std::to_string(grid.dimension()) + "D");
}

void check_volumes(const Grid& grid, Worst& worst) {
  const Geometry geometry(grid, {});
  Box cells{{}, {1, 1, 1}};
  std::ranges::copy(grid.cells(), cells.upper.begin());
  cells.for_each([&](const Index& cell) {
    if (!(geometry.volume(cell) > 0)) {
      worst.add(1, place_of(grid, geometry.fraction(cell)));
    }
  });
}

void check_up(const Grid& grid, const Vec3& at, Worst& worst) {
  const Vec3 up = grid.up(at);
  worst.add(norm(up) - 1, "for its length " + place_of(grid, at));
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    const Vec3 behind = moved(at, axis, -1e-6);
    const Vec3 ahead = moved(at, axis, 1e-6);
    const Vec3 step = grid.position(ahead) - grid.position(behind);
    worst.add((grid.height(ahead) - grid.height(behind) - dot(up, step)) / norm(step),
              place_of(grid, at));
  }
}

void check_layers(const Grid& grid, const Vec3& at, Worst& worst) {
  if (const std::optional<int> vertical = grid.vertical_axis()) {
    const Vec3 on_axis = moved({}, *vertical, at[*vertical]);
    const bool rises = grid.height(moved(at, *vertical, 1e-6)) > grid.height(at);
    worst.add(rises && grid.height(at) == grid.height(on_axis) ? 0 : 1, place_of(grid, at));
  }
}

void check_frame(const Grid& grid, const Vec3& at, Worst& worst) {
  const Frame frame = grid.frame(at);
  for (int a = 0; a < 3; ++a) {
    worst.add(norm(frame[a]) - 1, place_of(grid, at));
    worst.add(dot(frame[a], frame[(a + 1) % 3]), place_of(grid, at));
  }
}

/// A rigid motion keeps the way from one point to another, as seen in the first one's frame.
void check_repetition(const Grid& grid, const Vec3& at, Worst& worst) {
  const auto seen = [&](const Vec3& from, const Vec3& to) {
    return grid.frame(from) * (grid.position(to) - grid.position(from));
  };
  Vec3 other;
  std::fill_n(other.begin(), grid.dimension(), 0.37);
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    if (grid.repeats_along(axis)) {
      const double cell = 1.0 / grid.cells()[axis];
      const Vec3 change = seen(moved(at, axis, cell), moved(other, axis, cell)) - seen(at, other);
      worst.add(norm(change) / norm(seen(at, other)),
                "along axis " + std::to_string(axis) + " " + place_of(grid, at));
    }
  }
}

}  // namespace

void check_grid(const Subject& subject, Report& report) {
  const std::array cells{"cells=[24]", "cells=[15,24]", "cells=[8,9,12]"};
  std::vector<Chosen<Grid>> grids;
  for_accepted_dimensions([&](int dimension) {
    Chosen<Grid> grid = subject.make<Grid>({cells[dimension - 1]});
    if (grid->axes() == dimension) {
      grids.push_back(std::move(grid));
    }
  });
  if (grids.empty()) {
    throw InputError(subject.info.label() + ": cells must have 1, 2 or 3 entries");
  }
  const auto on_each = [&](auto check) {
    return [&grids, check](Worst& worst) {
      for (const Chosen<Grid>& grid : grids) {
        check(*grid, worst);
      }
    };
  };
  const auto everywhere = [&](auto check) {
    return on_each([check](const Grid& grid, Worst& worst) {
      for (Vec3 at : scattered_points(100)) {
        std::fill(at.begin() + grid.dimension(), at.end(), 0.0);
        check(grid, at, worst);
      }
    });
  };
  report.law("axes", "each has a name of its own, and the vertical one is among them", 0,
             on_each(check_axes));
  if (report.failures() > 0) {
    return;
  }
  report.law("volumes", "the map is right-handed, and no cell is folded", 0,
             on_each(check_volumes));
  report.law("up", "it is the height's gradient, and a unit vector", 1e-5, everywhere(check_up));
  report.law("layers", "height grows along the vertical axis, and depends on no other", 0,
             everywhere(check_layers));
  report.law("frames", "they are orthonormal", 1e-12, everywhere(check_frame));
  report.law("repetition", "a cell along a repeating axis is a rigid motion", 1e-10,
             everywhere(check_repetition));
}

}  // namespace poise::verify
