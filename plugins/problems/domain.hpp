// Domains and checks that several problems share.
#pragma once

#include <cmath>
#include <poise/problem.hpp>
#include <string>
#include <vector>

namespace problems {

/// A Cartesian domain from the origin, periodic across gravity.
struct Box {
  double width;   ///< cm
  double height;  ///< cm
  std::string vertical_boundary;
  std::vector<int> cells;
  int lowest_dimension;
  int highest_dimension;
};

/// A list as the case file has it, for messages.
inline std::string listed(const std::vector<double>& values) {
  std::string text = "[";
  for (const double value : values) {
    text.append(text.size() > 1 ? ", " : "").append(poise::number_text(value));
  }
  return text + "]";
}

inline void require_dimension(int dimension, int lowest, int highest) {
  if (dimension < lowest || dimension > highest) {
    throw poise::InputError("`grid.cells` has " + std::to_string(dimension) +
                            " entries, but this problem needs " + std::to_string(lowest) +
                            (highest > lowest ? " to " + std::to_string(highest) : ""));
  }
}

/// A grid that is not shipped with Poise gets only the cells; `require_plane` judges it later.
inline void use_box(poise::CaseDefaults& defaults, const Box& box) {
  const std::string type = defaults.grid_type("cartesian");
  if (type == "polar" || type == "spherical" || type == "axisymmetric" || type == "cubed_sphere") {
    throw poise::InputError("this problem is plane, so `grid.type` cannot be \"" + type +
                            R"("; use "cartesian")");
  }
  const std::vector<int> cells = defaults.cells(box.cells);
  require_dimension(static_cast<int>(cells.size()), box.lowest_dimension, box.highest_dimension);
  defaults.set("grid.type", type);
  defaults.set("grid.cells", cells);
  if (type == "cartesian") {
    std::vector<double> upper(cells.size() - 1, box.width);
    upper.push_back(box.height);
    defaults.set("grid.lower", std::vector<double>(cells.size(), 0));
    defaults.set("grid.upper", upper);
  }
  for (std::size_t axis = 0; axis < cells.size(); ++axis) {
    defaults.set(std::string("boundaries.") + "xyz"[axis],
                 axis + 1 == cells.size() ? box.vertical_boundary : "periodic");
  }
}

/// The grid's lower and upper corner.
inline poise::Vec3 first_corner(const poise::Grid& grid) { return grid.position({0, 0, 0}); }
inline poise::Vec3 last_corner(const poise::Grid& grid) { return grid.position({1, 1, 1}); }

inline void require_plane(const poise::Grid& grid) {
  for (const poise::Vec3& fraction : {poise::Vec3{0.1, 0.2, 0.3}, poise::Vec3{0.9, 0.7, 0.6}}) {
    if (grid.up(fraction)[grid.dimension() - 1] < 1 - 1e-12) {
      throw poise::InputError(
          "this problem needs a plane grid, with gravity along the last Cartesian axis");
    }
  }
}

inline void require_round(const poise::Grid& grid) {
  for (const poise::Vec3& fraction : {poise::Vec3{0.1, 0.2, 0.3}, poise::Vec3{0.9, 0.7, 0.6}}) {
    const double radius = grid.height(fraction);
    if (grid.dimension() < 2 ||
        norm(grid.position(fraction) - radius * grid.up(fraction)) > 1e-12 * radius) {
      throw poise::InputError(
          "this problem needs a round grid, whose height is the distance from the origin");
    }
  }
}

/// An isothermal gamma-law gas whose density, pressure and gravity are one at height zero.
inline poise::Background isothermal_layer(const poise::Site& site) {
  poise::Background state;
  state.density = state.pressure = std::exp(-site.height);
  state.potential = site.height;
  state.gravity = -1 * site.up;
  state.total_enthalpy = site.height;
  return state;
}

}  // namespace problems
