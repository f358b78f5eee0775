// Takes out of the rings near a pole the modes that Rings does not keep. Vectors are filtered in
// the grid's frame, so the filter is an orthogonal projection that commutes with turning the shell.
// It changes no ring's mass, momentum, energy or species, and adds no energy to waves.
#pragma once

#include <functional>

#include "background/equilibrium.hpp"
#include "support/ring_fft.hpp"

namespace poise {

class PolarFilter {
 public:
  /// Called on all ranks. Throws InputError on all if the model cannot be filtered.
  explicit PolarFilter(const Equilibrium& model);

  [[nodiscard]] bool filters(const Index& start) const { return slots_[start[1]] >= 0; }
  /// Sets aside all fields of a row that it `filters`.
  void hold(const Index& start, In values);
  /// Once it holds all such rows: fills `values` with each in turn, filtered, and calls
  /// `take(row)`.
  void release(Out values, const std::function<void(int row)>& take);
  /// Both at once, in place.
  void apply(Out state);

 private:
  [[nodiscard]] Out held(const Index& start);
  /// To and from rows in which each field is `paired_width_` long.
  void spread(In from, Out to) const;
  void close_up(Out values) const;

  const Equilibrium* model_;
  std::size_t row_size_;
  /// The transform pairs neighbouring values, and one's rounding would swamp another field's.
  std::size_t paired_width_;
  std::vector<int> slots_;  ///< by local colatitude; -1 where the ring is whole
  AlignedDoubles held_;
  RingFft fft_;
};

}  // namespace poise
