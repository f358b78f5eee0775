// The electric field of a moving gas, and the force that is its transpose: whatever energy the one
// gives the field, the other takes from the flow. A translation or a rigid rotation only shifts the
// field, which keeps its energy, and so the force conserves momentum and angular momentum.
#pragma once

#include "limits.hpp"
#include "mesh.hpp"

namespace magnetic {

/// A field with its ghosts, and its current as `find_current` gives it.
struct State {
  Arrays field;
  Arrays current;
};

/// In the cells, with ghosts.
struct Gas {
  Arrays velocity;  ///< along the axes
  Array slowness;   ///< Alfven's speed in a field of 1 G
};

/// The mesh and the reconstruction must outlive it.
class Induction {
 public:
  Induction(const Mesh& mesh, const Limits& limits, const poise::Reconstruction& reconstruction);

  /// The ghosts that a field needs.
  [[nodiscard]] int depth() const { return std::max(reconstruction_->reach(), 2); }

  /// A stage lasts `dt`, within a `step`. Without that the dissipation is linear in the field.
  struct Stage {
    double dt;
    std::optional<double> step;
  };
  /// What the vector potential gains along each edge in a stage, by v x B and by the scheme's own
  /// dissipation. `ideal`, if given, gets the first of the two times the current.
  void find_gain(const State& state, const Gas& gas, Stage stage, Arrays& gain, Arrays* ideal);
  /// On the gas of each cell, along the axes; dyn.
  void find_force(const State& state, Arrays& force);
  /// Adds what a row of edges holds to the cells round them.
  void share(int axis, const Row& row, In values, Array& cells) const {
    spread(weights_[scalar], axis, row, values, cells);
  }

 private:
  /// Of the cells below and above each face, along one axis.
  using Sides = std::array<std::vector<double>, 2>;
  using Weights = std::array<Sides, 3>;
  static constexpr int scalar = 3;
  /// One component of the field, at a row of edges.
  struct Reconstructed {
    std::vector<double> left;
    std::vector<double> right;
    std::vector<double> middle;  ///< linear in the field
  };

  [[nodiscard]] Sides sides_of(int component, int axis) const;
  void reconstruct(const Array& values, int along, const Row& row, Reconstructed& to) const;
  void gather(const Weights& weights, int axis, const Row& row, const Array& cells,
              Out values) const;
  void spread(const Weights& weights, int axis, const Row& row, In values, Array& cells) const;
  template <bool Limited>
  void combine(int axis, const Row& row, In current, Stage stage, Out gain, Out ideal) const;

  const Mesh* mesh_;
  const poise::Reconstruction* reconstruction_;
  std::array<Weights, 4> weights_;  ///< for each component of the velocity, and for scalars
  /// At the edges of one axis.
  struct Spacing {
    Measure per_loop;                 ///< zero on a pole
    std::array<Measure, 3> per_step;  ///< zero along a flat axis
    std::vector<double> shortest;     ///< the most that filters leave of the horizontal Laplacian
    std::vector<double> blurred;      ///< a length
  };
  std::array<Spacing, 3> spacings_;
  std::array<Reconstructed, 2> fields_;
  std::array<std::vector<double>, 4> work_;
};

}  // namespace magnetic
