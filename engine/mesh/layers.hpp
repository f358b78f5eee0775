// Horizontal layers, over which means are taken: the cells of one vertical index or, on grids
// without a vertical axis, those in one of equally thick shells.
#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace poise {

class Layers {
 public:
  /// Called on all ranks.
  explicit Layers(const Mesh& mesh);

  [[nodiscard]] int count() const { return static_cast<int>(heights_.size()); }
  /// Mean heights, ascending; cm.
  [[nodiscard]] const std::vector<double>& heights() const { return heights_; }
  [[nodiscard]] const std::vector<double>& volumes() const { return volumes_; }
  /// The heights between the layers, and those of the grid's two ends.
  [[nodiscard]] const std::vector<double>& boundaries() const { return boundaries_; }
  /// Without a vertical axis: the layer of a cell at this height.
  [[nodiscard]] int at(double height) const { return shells_[shell(height)]; }
  /// The layer of an owned cell.
  [[nodiscard]] int of(const Index& cell) const {
    return vertical_ ? cell[*vertical_] + mesh_->block.offset[*vertical_]
                     : at(mesh_->cells(cell).height[cell[0]]);
  }

  /// The volume-weighted mean of `value(cell)` in each layer. Called on all ranks.
  template <class Value>
  [[nodiscard]] std::vector<double> mean(const Value& value) const {
    std::vector<double> means(count());
    mesh_->block.owned().for_each([&](const Index& cell) {
      means[of(cell)] += mesh_->cells(cell).volume[cell[0]] * value(cell);
    });
    mesh_->ranks.sum(means);
    for (int layer = 0; layer < count(); ++layer) {
      means[layer] /= volumes_[layer];
    }
    return means;
  }

 private:
  [[nodiscard]] int shell(double height) const;

  const Mesh* mesh_;
  std::optional<int> vertical_;
  double bottom_ = 0;
  double top_ = 0;
  std::vector<int> shells_;  ///< each shell's layer; empty shells make none
  std::vector<double> heights_;
  std::vector<double> boundaries_;
  std::vector<double> volumes_;
};

/// Linear between ascending `heights`, and constant beyond them.
double interpolate(std::span<const double> heights, std::span<const double> values, double height);

}  // namespace poise
