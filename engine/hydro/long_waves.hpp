// Takes out of one azimuthal mode of a few inner layers the harmonics that those keep.
#pragma once

#include <map>

#include "hydro/layer_harmonics.hpp"

namespace poise {

/// In each ring a mode is followed by its opposite, which mode 0 leaves unused. Each has one vector
/// of layers for every field: first the scalars, and then for each vector the pair that points away
/// from the axis and round it. Two neighbouring layers a and b have been transformed as z = a + i
/// b.
class LongWaves {
 public:
  using Degrees = std::array<int, simd_lanes>;  ///< of those layers

  LongWaves(const Model& model, int scalars);

  /// About how many harmonics of a mode the layers keep; zero if none.
  [[nodiscard]] double cost(int mode, const Degrees& degrees) const;
  /// The rings lie `stride` apart.
  void remove(int mode, const Degrees& degrees, Out rings, std::ptrdiff_t stride);

 private:
  /// Some columns of a mode, in the harmonics of one order.
  struct Expansion {
    /// Zero for scalars. A vector's components across the axis make two of the orders beside the
    /// mode's, with 1 for the higher and -1 for the lower.
    int spin;
    const LayerHarmonics* harmonics;
    int count;  ///< of those that are needed
    int first;
    int columns;
    Out amplitudes;  ///< the mode's by harmonic, and then its opposite's
  };

  [[nodiscard]] double order(int mode, int spin) const;
  [[nodiscard]] const LayerHarmonics& harmonics_of(double order, RingRange half);
  /// These two take the first ring of the half.
  void remove_mean(const Degrees& degrees, RingRange half, Out rings, std::ptrdiff_t stride);
  void remove_wave(int mode, const Degrees& degrees, RingRange half, Out rings,
                   std::ptrdiff_t stride);
  /// Leaves minus the amplitudes that the layers keep.
  static void select(const Expansion& part, const Degrees& degrees);

  const Model* model_;
  int scalars_;
  int rings_;
  std::vector<RingRange> halves_;
  /// By their order, in thousandths, and their half.
  std::map<std::tuple<long, int, int>, LayerHarmonics> harmonics_;
  std::array<AlignedDoubles, 3> amplitudes_;
};

}  // namespace poise
