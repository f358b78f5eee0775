// On rings that mirror each other about the equator, every harmonic is even or odd. Once the values
// are folded, each kind needs only half of the rings, and a transform takes half the work.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "poise/simd.hpp"

namespace poise {

/// Some neighbouring rings. Folded, the northern half has the even part, with any middle ring, and
/// the southern the odd.
struct RingRange {
  int first;
  int count;
};

inline std::vector<RingRange> halves_of(int rings, bool folded) {
  const int north = (rings + 1) / 2;
  return folded ? std::vector<RingRange>{{0, north}, {north, rings - north}}
                : std::vector<RingRange>{{0, rings}};
}

/// Whether the values read the same backwards, to that share of the largest.
inline bool is_mirrored(const std::vector<double>& values, double tolerance) {
  const double most = tolerance * std::max(std::ranges::max(values), -std::ranges::min(values));
  return std::equal(values.begin(), values.end(), values.rbegin(),
                    [most](double one, double other) { return std::abs(one - other) <= most; });
}

/// Rows of `width` values, one for each ring.
struct RingRows {
  Out values;
  int rings;
  int width;
  std::ptrdiff_t stride;

  /// Leaves `scale` times the sum of each pair in the north, and of its difference in the south.
  void fold(double scale) const {
    for_pairs([scale](double& north, double& south) {
      const double sum = north + south;
      south = scale * (south - north);
      north = scale * sum;
    });
  }
  /// From the even part in the north, and the odd in the south. It undoes a fold if the product of
  /// their scales is a half.
  void unfold(double scale = 1) const {
    for_pairs([scale](double& north, double& south) {
      const double sum = north + south;
      north = scale * (north - south);
      south = scale * sum;
    });
  }

 private:
  template <class Mix>
  void for_pairs(const Mix& mix) const {
    with_widest_vectors([rows = *this, mix] {
      for (std::ptrdiff_t ring = 0; ring < rows.rings / 2; ++ring) {
        each(rows.width, [mix, north = rows.values + ring * rows.stride,
                          south = rows.values + (rows.rings - 1 - ring) * rows.stride](int i) {
          mix(north[i], south[i]);
        });
      }
    });
  }
};

}  // namespace poise
