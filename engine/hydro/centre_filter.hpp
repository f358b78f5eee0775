// Finds the short waves of the InnerLayers: what lies beyond a layer's degree, with vectors by
// their Cartesian components. They hold none of a layer's mass, momentum, angular momentum, energy
// or species.
#pragma once

#include <functional>

#include "hydro/layer_harmonics.hpp"
#include "support/ring_fft.hpp"

namespace poise {

/// For a rank that owns inner layers.
class CentreFilter {
 public:
  explicit CentreFilter(const Model& model);

  /// `give(row)` is a row's part of a state vector, of which only the inner layers are read. Adds
  /// the short waves of that to `sum`, without those that the rings near a pole drop. Called on all
  /// ranks that share these layers.
  void add_short_waves(const std::function<In(int row)>& give, Out sum);

 private:
  /// Some columns of one azimuthal mode, in the harmonics of one order.
  struct Expansion {
    int mode;
    /// Zero for scalars. A vector's components across the axis make two of the orders beside the
    /// mode's, with 1 for the higher and -1 for the lower.
    int spin;
    const LayerHarmonics* harmonics;
    int first;
    int columns;
    std::size_t place;  ///< of its amplitudes: the mode's by harmonic, and then its opposite's
  };

  void plan();
  [[nodiscard]] Index start_of(int ring, int k) const;
  [[nodiscard]] Out mode(int ring, int m) {
    return &spectrum_[(std::size_t{1} * ring * length_ + (m + length_) % length_) * fft_.stride()];
  }
  void to_columns(const Index& start, In values, Out columns) const;
  void add_columns(const Index& start, In columns, Out sum) const;
  void analyse(const Expansion& part);
  /// Leaves minus the amplitudes that the layers keep.
  void select(const Expansion& part);
  void synthesise(const Expansion& part);

  const Model* model_;
  int length_;  ///< of a ring
  int stride_;  ///< from one field's column to the next
  /// Columns are fields in the inner layers. First come these, and then for each vector the pair
  /// that points away from the axis and round it.
  std::vector<int> scalars_;
  std::vector<int> vectors_;
  RingFft fft_;
  AlignedDoubles spectrum_;
  std::map<int, LayerHarmonics> harmonics_;  ///< by their order, in thousandths
  std::vector<Expansion> expansions_;
  AlignedDoubles amplitudes_;
  std::vector<int> degrees_;  ///< along a column
};

}  // namespace poise
