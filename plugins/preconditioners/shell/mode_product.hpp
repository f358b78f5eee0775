// P times one azimuthal mode, straight from the meridian's terms, which all modes share.
#pragma once

#include "shell/ring_transform.hpp"

namespace poise {

class ModeProduct {
 public:
  explicit ModeProduct(const MeridianJacobian& meridian);

  /// Takes (I - a J) x off `y`. In the rings that drop the mode, J is zero.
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

  const MeridianJacobian* meridian_;
  OddFields odd_;
  std::vector<std::vector<Term>> terms_;  ///< by row
  int margin_ = 0;
  ModeValues padded_;
};

}  // namespace poise
