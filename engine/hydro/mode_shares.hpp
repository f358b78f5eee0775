// The ranks of a layer each have some rings of all its azimuthal modes. For transforms along the
// colatitude they trade those for all rings of some modes.
#pragma once

#include <algorithm>
#include <numeric>

#include "background/model.hpp"

namespace poise {

/// All functions but those that give addresses are called on all of those ranks.
class ModeShares {
 public:
  /// For pieces of `size` values a ring, each with its cost. Those that cost nothing stay.
  ModeShares(const Model& model, const std::vector<double>& costs, std::size_t size);

  /// The pieces of which this rank gets all rings.
  [[nodiscard]] const std::vector<int>& own() const { return own_; }
  /// In one of this rank's rings.
  [[nodiscard]] Out piece(int ring, int number) {
    return &rings_[(ring * places_.size() + places_[number]) * size_];
  }
  /// The first ring of `own()[index]`; the others follow at the stride.
  [[nodiscard]] Out whole(std::size_t index) {
    return (exchange_ ? whole_ : rings_).data() + index * size_;
  }
  [[nodiscard]] std::ptrdiff_t stride() const {
    return static_cast<std::ptrdiff_t>((exchange_ ? own_.size() : places_.size()) * size_);
  }

  void to_whole();
  void to_rings();

 private:
  std::size_t size_;
  std::vector<int> places_;  ///< within a ring
  std::vector<int> own_;
  AlignedDoubles rings_;
  AlignedDoubles whole_;
  std::unique_ptr<Exchange> exchange_;
};

}  // namespace poise
