// Real transforms along the layers, in place, after which each line is one horizontal wave. Their
// pencils hold their axis whole, and outlive them.
#pragma once

#include <map>

#include "pencils.hpp"
#include "shell/harmonics.hpp"
#include "support/ring_fft.hpp"
#include "symmetry.hpp"

namespace gravity {

/// Along a periodic axis, into the waves cos + sin (Hartley 1942).
class Hartley final : public Transform {
 public:
  Hartley(Pencils& pencils, int axis)
      : pencils_(&pencils),
        axis_(axis),
        fft_(pencils.size(axis), static_cast<int>(pencils.stride)) {}

  void forward() override { apply(0.5 / pencils_->size(axis_)); }
  void backward() override { apply(0.5); }

 private:
  void apply(double scale);

  Pencils* pencils_;
  int axis_;
  poise::RingFft fft_;
};

/// Along the colatitude, once the azimuth is transformed. Line j of order m becomes degree m + j.
class Legendre final : public Transform {
 public:
  Legendre(Pencils& pencils, const Symmetry& symmetry);

  void forward() override { apply(true); }
  void backward() override { apply(false); }

 private:
  void apply(bool forward);

  Pencils* pencils_;
  const Symmetry* symmetry_;
  std::map<int, poise::Harmonics> harmonics_;  ///< by order
  poise::AlignedDoubles copy_;
};

}  // namespace gravity
