// Grids: a map from the unit cube into space. The framework makes faces and volumes from the
// mapped nodes, so the face vectors of every cell sum to zero.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "poise/plugin.hpp"
#include "poise/vector.hpp"

namespace poise {

struct Site;

/// Points are given as fractions of each axis, from 0 to 1. Beside Dirichlet and outflow
/// boundaries, fractions up to three cells outside that range occur.
class Grid : public Plugin {
 public:
  static constexpr const char* kind = "grid";

  struct Topology {
    /// The grid is 3D, its first axis is a radius, its second a colatitude, and its last turns
    /// about a line of symmetry.
    bool shell = false;
    /// Whether a shell reaches that line at the lower and at the upper end of the colatitude.
    std::array<bool, 2> poles{};
  };

  /// The last axis of an `axisymmetric` grid spans a circle over this.
  static constexpr int ring_parts = 4096;

  /// An override calls this too.
  void declare(Parameters& parameters) override {
    parameters.add("cells", cells_, "Cells along each axis; their number is the dimension")
        .at_least(1)
        .required();
  }
  [[nodiscard]] const std::vector<int>& cells() const { return cells_; }
  [[nodiscard]] int dimension() const { return static_cast<int>(cells_.size()); }
  /// Whether it is a shell on which nothing depends on the azimuth. It is 3D, with one thin cell
  /// along its last axis, in the plane y = 0. That cell has the volume and the areas of its whole
  /// ring.
  [[nodiscard]] bool axisymmetric() const { return axisymmetric_; }
  /// The axes along which anything varies. Case files and outputs know no others.
  [[nodiscard]] int axes() const { return dimension() - (axisymmetric_ ? 1 : 0); }

  /// One per axis: the keys of `boundaries` in a case file.
  [[nodiscard]] virtual std::vector<std::string> axis_names() const = 0;
  /// Cartesian position in cm. The map must be right-handed.
  [[nodiscard]] virtual Vec3 position(const Vec3& fraction) const = 0;
  /// The coordinate against gravity in cm: a height or a radius. With a vertical axis it depends
  /// on that fraction alone, to the last bit.
  [[nodiscard]] virtual double height(const Vec3& fraction) const = 0;
  /// The unit vector along which `height` grows.
  [[nodiscard]] virtual Vec3 up(const Vec3& fraction) const = 0;
  /// The axis along which `height` grows, if there is one.
  [[nodiscard]] virtual std::optional<int> vertical_axis() const = 0;

  /// A site of no thickness.
  [[nodiscard]] Site site_at(const Vec3& fraction) const;

  /// Unit vectors along the axes. Vectors turn with them across a periodic boundary.
  [[nodiscard]] virtual Frame frame(const Vec3& /*fraction*/) const { return cartesian_frame; }
  /// Whether one cell along `axis` is a rigid motion that maps the grid and its frames onto
  /// themselves. Such axes are periodic by default, and allow the FFT preconditioner.
  [[nodiscard]] virtual bool repeats_along(int /*axis*/) const { return false; }
  /// Without one, it is guessed from the frames and from the areas of the faces.
  [[nodiscard]] virtual std::optional<Topology> topology() const { return std::nullopt; }

  /// Whether `up` changes from place to place, as in a star but not in a box.
  [[nodiscard]] bool is_curved() const {
    return norm(up({0.1, 0.2, 0.3}) - up({0.9, 0.7, 0.6})) > 1e-12;
  }

 protected:
  /// For `configure`, once: adds the last axis of an `axisymmetric` grid to the case's two.
  void make_axisymmetric() {
    cells_.push_back(1);
    axisymmetric_ = true;
  }

 private:
  std::vector<int> cells_;
  bool axisymmetric_ = false;
};

/// A cell centre or a face centre.
struct Site {
  Vec3 position;      ///< Cartesian, cm
  double height = 0;  ///< `Grid::height`, cm
  Vec3 up;            ///< `Grid::up`
  /// The range of heights that the cell covers; both equal `height` on a face.
  double bottom = 0;
  double top = 0;
};

inline Site Grid::site_at(const Vec3& fraction) const {
  const double level = height(fraction);
  return {position(fraction), level, up(fraction), level, level};
}

}  // namespace poise
