// Fourier transforms round a ring of rows, for all places along the rows at once.
#pragma once

#include "poise/simd.hpp"
#include "support/aligned.hpp"
#include "support/fft.hpp"

namespace poise {

/// Two neighbouring places of a row are transformed as the parts of one complex number.
class RingFft {
 public:
  /// For `length` rows of `width` values.
  RingFft(int length, int width)
      : width_(width),
        // An odd number of cache lines, so that a ring does not evict itself.
        stride_(round_up(width) | simd_lanes),
        rows_(length * stride_),
        modes_(length > 1 ? rows_.size() : 0),
        forward_(length > 1 ? plan(length, true) : Fft()),
        backward_(length > 1 ? plan(length, false) : Fft()) {}

  [[nodiscard]] Out row(int k) { return &rows_[k * stride_]; }
  [[nodiscard]] Out mode(int m) { return forward_ ? &modes_[m * stride_] : row(m); }
  /// From the rows to the modes, and back. Together they multiply by the length.
  void forward() { transform(forward_, rows_, modes_); }
  void backward() { transform(backward_, modes_, rows_); }

 private:
  /// For one cache line of each row.
  [[nodiscard]] Fft plan(int length, bool forward) {
    const auto step = static_cast<int>(stride_ / 2);
    return Fft::complex(forward, {length, step, step}, {{simd_lanes / 2, 1, 1}}, rows_.data(),
                        modes_.data());
  }
  void transform(const Fft& fft, AlignedDoubles& from, AlignedDoubles& to) const {
    for (int first = 0; first < width_ && fft; first += simd_lanes) {
      fft(&from[first], &to[first]);
    }
  }

  int width_;
  std::size_t stride_;
  AlignedDoubles rows_;
  AlignedDoubles modes_;
  Fft forward_;
  Fft backward_;
};

}  // namespace poise
