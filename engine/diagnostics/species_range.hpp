// The extremes of each species, and a warning when one leaves its bounds.
#pragma once

#include "background/model.hpp"
#include "background/saved_state.hpp"

namespace poise {

class SpeciesRange {
 public:
  /// min_NAME and max_NAME. Called on all ranks.
  Figures measure(const Model& model, const Flow& flow, const Host& host);
  void serialize(const Archive& archive) { archive("output/species_extremes", first_); }

 private:
  /// For each species, minus its least value and its largest, when they were first measured.
  std::vector<double> first_;
  std::vector<bool> warned_;
};

}  // namespace poise
