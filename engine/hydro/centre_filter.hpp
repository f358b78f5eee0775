// Finds the short waves of the InnerLayers: what lies beyond a layer's degree, with vectors by
// their Cartesian components. They hold none of a layer's mass, momentum, angular momentum, energy
// or species.
#pragma once

#include <functional>

#include "hydro/long_waves.hpp"
#include "hydro/mode_shares.hpp"
#include "support/ring_fft.hpp"

namespace poise {

/// For a rank that owns inner layers.
class CentreFilter {
 public:
  explicit CentreFilter(const Model& model);

  /// `give(row)` is a row's part of a state vector, of which only the inner layers are read. Adds
  /// the short waves of that less `sum` to `sum`, without those that the rings near a pole drop.
  /// Called on all ranks that share these layers.
  void add_short_waves(const std::function<In(int row)>& give, Out sum);

 private:
  [[nodiscard]] Index start_of(int ring, int k) const;
  [[nodiscard]] std::vector<double> costs() const;
  /// Asks for the memory of a row that comes soon after this one.
  void fetch_ahead(In vector, int ring, int k) const;
  void to_columns(const Index& start, In values, In less, Out columns) const;
  void add_columns(const Index& start, In columns, Out sum) const;
  /// Calls `visit(m, in the transform, in the shares)` for each piece of each mode of a ring.
  template <class Visit>
  void for_each_piece(int ring, const Visit& visit);

  const Model* model_;
  int length_;  ///< of a ring
  int piece_;   ///< the values of one vector of layers, in all fields
  /// The fields, in the order of LongWaves.
  std::vector<int> scalars_;
  std::vector<int> vectors_;
  std::vector<LongWaves::Degrees> degrees_;  ///< for each vector of layers
  RingFft fft_;
  LongWaves long_waves_;
  ModeShares shares_;  ///< by mode, and then vector of layers
};

}  // namespace poise
