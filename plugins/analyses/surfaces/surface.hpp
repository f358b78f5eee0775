// A regular array of points within the grid, and the values of fields there.
#pragma once

#include <algorithm>
#include <poise/analysis.hpp>

namespace surfaces {

/// Throws InputError unless all heights lie within the grid. An empty list becomes its middle.
void settle_heights(const poise::Grid& grid, std::vector<double>& heights);

/// All functions are called on all ranks.
class Surface {
 public:
  /// The cells at one index along an axis. The third axis of a 2D grid gives all of it.
  Surface(const poise::Survey& survey, const poise::Grid& grid, int axis, int index);
  /// The layer nearest to a height. If the grid has no vertical axis, each point is a mean of the
  /// cells within about a cell of it.
  static Surface at_height(const poise::Survey& survey, const poise::Grid& grid, double height);

  /// At each point, the first direction fastest.
  [[nodiscard]] std::vector<double> sample(const poise::Flow& flow,
                                           const poise::CellValues& values) const;
  /// By fractions along its two directions.
  [[nodiscard]] poise::Vec3 position(double first, double second) const {
    return place_(first, second);
  }
  /// The unit vectors along those directions at a point; zero for those that it does not have.
  [[nodiscard]] std::array<poise::Vec3, 2> tangents(int i, int j) const;
  [[nodiscard]] std::size_t size() const { return std::size_t{1} * points[0] * points[1]; }
  /// For a file: slowest first, without the directions that it does not have.
  [[nodiscard]] std::vector<std::size_t> shape(int plus = 0) const;
  /// The corners round its points.
  [[nodiscard]] poise::Series nodes(const std::string& name) const;

  int dimension = 0;
  bool axisymmetric = false;
  std::array<int, 2> points{1, 1};
  int layer = -1;                    ///< if it is one
  std::vector<double> weights;       ///< each point's share of the volume
  std::vector<poise::Frame> frames;  ///< in which a uniform flow along the surface is constant

 private:
  struct Tap {
    std::size_t cell;
    std::size_t point;
    double weight;
  };

  Surface() = default;
  void place_between_cells(const poise::Grid& grid, double height);
  void tap_nearby_cells(const poise::Survey& survey, double height, double reach);
  /// Makes the taps of each point sum to one, and returns what they summed to.
  std::vector<double> normalize(const poise::Flow& flow);

  std::function<poise::Vec3(double, double)> place_;
  std::vector<Tap> taps_;
};

}  // namespace surfaces
