// One value for each cell of the grid, shared among the ranks in boxes. A transform needs its axis
// whole on each rank, so the values move from one such sharing to another.
#pragma once

#include <poise/lattice.hpp>
#include <poise/ranks.hpp>

#include "support/aligned.hpp"

namespace horizontal {

/// The vertical is the first axis here, whichever it is in the grid.
class Pencils {
 public:
  /// `all` has each rank's box.
  Pencils(const std::vector<poise::Box>& all, const poise::Ranks& ranks);

  /// By global indices, from this rank's first cell of that line on.
  [[nodiscard]] poise::Out line(int j, int k) {
    return &values_[((k - own.lower[2]) * size(1) + (j - own.lower[1])) * stride];
  }
  [[nodiscard]] int size(int axis) const { return own.upper[axis] - own.lower[axis]; }

  const std::vector<poise::Box> boxes;
  const poise::Box own;
  const std::size_t stride;  ///< from one line to the next

 private:
  poise::AlignedDoubles values_;
};

/// Whether each of the boxes has all the `cells` of an axis.
bool hold_whole(const std::vector<poise::Box>& boxes, const poise::Index& cells, int axis);
/// Boxes for so many ranks that do.
std::vector<poise::Box> boxes_with_whole(int axis, const poise::Index& cells, int ranks);

/// A step on the way from cells to waves, and back.
class Transform {
 public:
  virtual ~Transform() = default;
  virtual void forward() = 0;
  virtual void backward() = 0;
};

/// Both must outlive it. All functions are called on all ranks.
class Transposition final : public Transform {
 public:
  Transposition(Pencils& from, Pencils& to, const poise::Ranks& ranks);

  void forward() override;
  void backward() override;

 private:
  /// One of the two, and the parts that it has in common with each rank's other.
  struct Side {
    Side(Pencils& own, const Pencils& other);
    void copy(bool to_buffer);

    Pencils* pencils;
    std::vector<poise::Box> parts;
    std::vector<poise::Stretch> stretches;
    std::vector<double> buffer;
  };

  Side from_;
  Side to_;
  std::unique_ptr<poise::Exchange> exchange_;
};

}  // namespace horizontal
