// P times one azimuthal mode, straight from the meridian's terms, which all modes share.
#pragma once

#include "shell/ring_transform.hpp"

namespace poise {

class ModeProduct {
 public:
  explicit ModeProduct(const MeridianJacobian& meridian);

  /// Takes (I - a J) x off `y`. In the rings that drop the mode, J is zero. Called on all ranks
  /// that share the mode.
  void subtract(int m, double a, const ModeValues& x, ModeValues& y);

 private:
  /// The sum of two terms that lie equally far ahead and behind in azimuth, or their difference. A
  /// mode's factor on either is real or imaginary, and as a rule one of the two is zero.
  struct Term {
    int column;
    int shift;  ///< within the meridian
    int distance;
    bool difference;
    CellValues values;
  };

  void plan_halo();
  /// To and from the slab with its ghosts.
  void widen(const CellValues& values, Out to) const;
  void add_narrowed(In from, CellValues& values) const;
  [[nodiscard]] Out padded(std::size_t field) {
    return &padded_[margin_ + field * width_ * meridian_->slab.size[colatitude]];
  }

  const MeridianJacobian* meridian_;
  OddFields odd_;
  std::vector<std::vector<Term>> terms_;  ///< by row
  /// Levels on each side of the slab, if other ranks have any; and all of a ring's then.
  int ghosts_;
  int width_;
  int margin_ = 0;
  CellValues padded_;  ///< all fields, with a margin round them
  CellValues sent_;
  std::array<CellValues, 2> sums_;
  std::unique_ptr<Exchange> halo_;
};

}  // namespace poise
