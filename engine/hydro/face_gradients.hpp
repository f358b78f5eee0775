// The gradients at a row of faces that sources and physics need.
#pragma once

#include "hydro/primitives.hpp"
#include "mesh/wall_faces.hpp"

namespace poise {

/// Of any scalar, along the faces' normals.
class NormalGradients {
 public:
  explicit NormalGradients(const Domain& domain);

  /// `row_at(cell)` is the address of a cell's value.
  template <class RowAt>
  void compute(int axis, const Index& start, const RowAt& row_at, Out gradient) const {
    const std::span<const In> weights = weights_[axis][domain_->block.padded_row(start)];
    const int count = domain_->layout.width + (axis == 0 ? 1 : 0);
    const Index behind = shifted(start, axis, -1);
    vectorized(count, [=, weight = weights[axis], left = row_at(behind), right = row_at(start)](
                          int i) { gradient[i] = weight[i] * (right[i] - left[i]); });
    for (int d = 0; d < domain_->block.axes && !domain_->mesh.aligned; ++d) {
      for (const Index& cell : {behind, start}) {
        if (d != axis) {
          vectorized(count, [=, weight = weights[d], below = row_at(shifted(cell, d, -1)),
                             above = row_at(shifted(cell, d, 1))](int i) {
            gradient[i] += 0.25 * weight[i] * (above[i] - below[i]);
          });
        }
      }
    }
  }
  /// At a wall: one over the distance to the cell inside.
  [[nodiscard]] In per_distance(int axis, const Index& start) const {
    return weights_[axis][domain_->block.padded_row(start)].back();
  }

 private:
  const Domain* domain_;
  std::array<RowTable, 3> weights_;  ///< for the differences along each axis, and then that
};

/// Of the temperature and, if the run has that, of the entropy.
class ThermalGradients {
 public:
  ThermalGradients(const Model& model, const Primitives& primitives)
      : model_(&model),
        primitives_(&primitives),
        normal_(model),
        gradients_(model.block, row_count) {}

  /// Points the batch to rows that are valid until the next call.
  void compute(int axis, const Index& start, SourceFaces& batch);

 private:
  enum Row {
    background_temperature,
    temperature_deviation,
    background_entropy,
    entropy_deviation,
    shift,
    density,
    temperature,
    row_count
  };

  void add_entropy(int axis, const Index& start, SourceFaces& batch);

  const Model* model_;
  const Primitives* primitives_;
  NormalGradients normal_;
  Rows gradients_;
};

/// Exact for any velocity that is linear in space, and so free of strain in rigid rotation.
/// Differences are between the two cells, and along the other axes between their neighbours. None
/// uses a mirror image, which behind a curved wall does not continue the flow.
class VelocityGradients {
 public:
  VelocityGradients(const Model& model, const Primitives& primitives);

  /// Gives the batch all that a source of stress reads.
  void compute(int axis, const Index& start, SourceFaces& batch);

 private:
  /// Where a face's coefficients are.
  struct At {
    static constexpr int left_share = 0;
    /// Of the differences along an axis, to the cells below and above.
    static constexpr int share(int axis, int side) { return 1 + 2 * axis + side; }
    /// The gradient's component c, for a unit difference along an axis.
    static constexpr int weight(int axis, int c) { return 7 + 3 * axis + c; }
    static constexpr int wall_normal = 16;  ///< only on grids without a vertical axis
    static constexpr int end = 19;
  };
  [[nodiscard]] std::vector<double> coefficients(const Index& face, int axis) const;
  /// Adds one part of the velocity, which `row_at(cell, component)` gives.
  template <class RowAt>
  void add_differences(int axis, const Index& start, const RowAt& row_at);
  void meet_wall(int axis, const Index& face, int end);
  [[nodiscard]] Vec3 sliding_velocity(int axis, const Index& face, int sign, const Vec3& inside);

  [[nodiscard]] Out velocity(int c) { return rows_[1 + c]; }
  [[nodiscard]] Out difference(int axis, int c) { return rows_[4 + 3 * axis + c]; }
  [[nodiscard]] Out gradient(int c, int along) { return rows_[13 + 3 * c + along]; }

  const Model* model_;
  const Primitives* primitives_;
  std::array<RowTable, 3> coefficients_;
  Rows rows_;  ///< the density, and then those above
};

}  // namespace poise
