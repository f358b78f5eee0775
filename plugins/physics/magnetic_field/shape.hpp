// The whole grid as the field sees it: three axes at right angles, of which the first is vertical
// and the last is the azimuth. A 2D grid lacks the middle one.
#pragma once

#include <poise/physics.hpp>

namespace magnetic {

/// `pole` stands for the centre too.
enum class End { periodic, conductor, normal, insulator, pole };

/// What the case's `walls` say, by the grid's axis and end.
using WallNames = std::array<std::array<std::string, 2>, 3>;

struct Axis {
  int of_grid = 0;
  int cells = 1;
  std::array<End, 2> ends{};

  [[nodiscard]] bool periodic() const { return ends[0] == End::periodic; }
  [[nodiscard]] bool both(End kind) const { return ends[0] == kind && ends[1] == kind; }
  [[nodiscard]] bool either(End kind) const { return ends[0] == kind || ends[1] == kind; }
  /// Those that differ.
  [[nodiscard]] int faces() const { return cells + (periodic() ? 0 : 1); }
  /// Points along an axis are counted in half cells, so that faces are even.
  [[nodiscard]] bool is(End kind, int half) const {
    return (half == 0 && ends[0] == kind) || (half == 2 * cells && ends[1] == kind);
  }
};

class Shape {
 public:
  /// Throws InputError for a grid or a wall that a field cannot have.
  Shape(const poise::PhysicsSetup& setup, const WallNames& walls);

  const poise::Grid& grid;
  std::array<Axis, 3> axes;
  bool round;
  bool solid;  ///< it has three dimensions
  /// What a component along the colatitude or the azimuth keeps in the mean of two faces.
  std::array<double, 3> kept_in_mean{1, 1, 1};

  /// The components that the field has, and those of its current.
  [[nodiscard]] bool has_faces(int axis) const { return solid || axis != 1; }
  [[nodiscard]] bool has_edges(int axis) const { return solid || axis == 1; }
  /// Nothing changes along it.
  [[nodiscard]] bool flat(int axis) const {
    return axis > 0 && axes[axis].cells == 1 && axes[axis].periodic();
  }

  /// The length of a step in some `direction` is a product of one factor for each axis. At a face
  /// across that direction it is the step between two cells, or from the last to the wall. Beyond
  /// the walls it is zero.
  [[nodiscard]] double factor(int direction, int axis, int half) const;
  /// The same, but a pole has its mean over the half cell beside it, and not zero.
  [[nodiscard]] double mean_factor(int direction, int axis, int half) const;
  /// What the distance from the axis has of one. Cells lie halfway between their faces here.
  [[nodiscard]] double lever(int axis, int half) const { return factor(2, axis, half); }
  [[nodiscard]] double height(int half) const { return heights_[half]; }

  /// For the grid's own functions.
  [[nodiscard]] poise::Vec3 fraction(const poise::Index& halves) const;
  /// The same, but a circle that lacks only some digits of pi is closed.
  [[nodiscard]] poise::Vec3 closed_fraction(const poise::Index& halves) const;
  /// Right-handed unit vectors along the three axes.
  [[nodiscard]] poise::Frame frame(const poise::Vec3& fraction) const;
  /// Whether a uniform field is periodic where the grid is.
  [[nodiscard]] bool holds_uniform(const poise::Vec3& field) const;

 private:
  void find_ends(const poise::PhysicsSetup& setup, const WallNames& walls);
  void require_usable_ends() const;
  void measure_height();
  void measure_box();
  void measure_angles();
  void set_steps(int axis, double step);
  void require_fit() const;

  std::vector<double> heights_;
  std::array<std::array<std::vector<double>, 3>, 3> factors_;
  double closure_ = 1;
};

}  // namespace magnetic
