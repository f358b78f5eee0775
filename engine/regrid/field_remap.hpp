// Carries the physics' evolving fields onto other cells.
#pragma once

#include "background/model.hpp"
#include "regrid/overlaps.hpp"
#include "regrid/samples.hpp"

namespace poise {

/// Each new cell takes the volume-weighted mean of the old cells' limited slopes. A field that the
/// earlier run did not have begins as in a new run.
class FieldRemap {
 public:
  /// Called on all ranks.
  FieldRemap(const Domain& from, const Flow& flow, const Model& to);

  /// In a local cell, as in CellState.
  [[nodiscard]] std::vector<double> at(const Index& cell) const;

 private:
  const Model* to_;
  SamplePlaces places_;
  std::vector<int> sources_;  ///< for each new component, the place of the old one, or -1
  std::optional<Overlaps> overlaps_;
};

}  // namespace poise
