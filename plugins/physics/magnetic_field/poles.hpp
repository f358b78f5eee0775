// The field's ghosts beyond a pole or the centre.
#pragma once

#include "neighbours.hpp"

namespace magnetic {

/// A straight line through the first two cells is what a smooth field does there. But it leaves the
/// first face without upwinding, and a loop of field round the point then grows in any flow that
/// diverges from it. So the lines are shifted until they meet in one vector, as a mirror image's
/// do.
class Poles {
 public:
  /// Both functions are called on all ranks. `ranks` must outlive it.
  Poles(const Mesh& mesh, const poise::Ranks& ranks, int depth);
  /// For a field whose ghosts lie on those lines.
  void shift_ghosts(Arrays& field) const;

 private:
  /// A line of faces that runs into a pole.
  struct Line {
    int component;
    std::ptrdiff_t first;  ///< the face beside the pole
    std::ptrdiff_t outward;
    int ghosts;
    std::size_t point;  ///< where the sums of all lines that meet it begin
    /// What the component has of a vector there; nothing of one that the grid cannot hold.
    poise::Vec3 unit;
    bool owned;
  };

  void add_lines(const Mesh& mesh, int axis, int end, int component, int depth);

  const poise::Ranks* ranks_;
  std::vector<Line> lines_;
  std::vector<double> squares_;  ///< the sums of `unit`'s
};

}  // namespace magnetic
