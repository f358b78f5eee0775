// What an array takes from other ranks, from across a period, and from round a pole.
#pragma once

#include <map>

#include "mesh.hpp"

namespace magnetic {

/// All functions are called on all ranks. The mesh must outlive it.
class Neighbours {
 public:
  Neighbours(const Mesh& mesh, const poise::Ranks& ranks, const poise::Lattice& owned);

  [[nodiscard]] const poise::Ranks& ranks() const { return *ranks_; }
  /// Each rank's owned points, by global index.
  [[nodiscard]] std::vector<poise::Box> boxes(Place place) const;

  /// From the owned points: the rest of the bounding ones, and so many ghosts along each axis on
  /// which they lie within cells. Beyond walls and poles nothing is written.
  void fill(Array& values, Place place, int depth);
  /// The same, but there the values go on along a straight line.
  void fill_and_extend(Array& values, Place place, int depth);

  /// The face of a pole gets the component across it as the limit of the next face's. Ghosts
  /// have to be filled afterwards.
  void close_poles(Arrays& field);
  /// The edges round a pole are one, so each gets their mean.
  void join_poles(Arrays& edges) const;

 private:
  /// Planes of an array across an axis, by local index.
  struct Trade {
    std::vector<std::pair<int, int>> copies;  ///< to and from
    std::vector<int> sent;
    std::vector<int> received;
    std::unique_ptr<poise::Exchange> exchange;
  };
  struct Plane {
    std::ptrdiff_t runs;
    std::ptrdiff_t length;
    std::ptrdiff_t stride;
  };

  [[nodiscard]] Plane plane(int axis) const;
  [[nodiscard]] std::ptrdiff_t first_of(int axis, int index) const;
  /// With no depth, for the one plane of faces.
  [[nodiscard]] Trade plan(int axis, int depth) const;
  void trade(Array& values, int axis, int depth);
  void extend(Array& values, int axis, int depth) const;
  /// Each point on a pole of an axis becomes `change(value, mean of the values round the pole)`.
  /// Those are its own, or the `inner` ones of one step further in.
  void round_poles(Array& values, Place place, int axis, bool inner,
                   const std::function<double(double, double)>& change) const;

  const Mesh* mesh_;
  std::unique_ptr<poise::Ranks> ranks_;
  std::vector<poise::Lattice> parts_;  ///< of all ranks, along the shape's axes
  std::map<std::pair<int, int>, Trade> trades_;
  std::array<std::vector<double>, 2> buffers_;
};

}  // namespace magnetic
