// Real transforms along the layers, in place, after which each line is one horizontal wave. Their
// pencils hold their axis whole, and outlive them.
#pragma once

#include <functional>

#include "horizontal/pencils.hpp"
#include "shell/harmonics.hpp"
#include "support/ring_fft.hpp"

namespace horizontal {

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

/// Minus the Laplacian along a line of points.
struct Chain {
  int first = 0;                ///< the index of its first point
  std::vector<double> weights;  ///< of the points
  /// Before each point, and after the last. Beyond the ends lies zero.
  std::vector<double> links;
  std::vector<double> extra;  ///< on the diagonal; may be empty
};

/// A chain's eigenvectors, which are orthonormal under its weights.
struct Basis {
  explicit Basis(const Chain& chain);

  int first;
  poise::Harmonics vectors;
  /// Of the waves that are used, in their order. Where the chain is its own mirror image, even and
  /// odd ones take turns. Shorten it to drop the last.
  std::vector<double> eigenvalues;
};

/// Along any axis, into a basis. Line n then holds wave n, if there is one.
class Expansion final : public Transform {
 public:
  /// By the index along the other horizontal axis; null leaves those lines alone.
  using Bases = std::function<const Basis*(int)>;
  Expansion(Pencils& pencils, int axis, const Bases& bases);
  void forward() override { apply(true); }
  void backward() override { apply(false); }

 private:
  void apply(bool forward);

  Pencils* pencils_;
  int axis_;
  std::vector<const Basis*> bases_;
  poise::AlignedDoubles copy_;
};

}  // namespace horizontal
