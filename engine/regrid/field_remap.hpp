// Carries some of the physics' fields onto other cells.
#pragma once

#include "background/model.hpp"
#include "regrid/overlaps.hpp"
#include "regrid/samples.hpp"

namespace poise {

/// Each new cell takes the volume-weighted mean of the old cells' limited slopes. Fields are
/// matched by their names.
class FieldRemap {
 public:
  /// Called on all ranks.
  FieldRemap(const Domain& from, const Flow& flow, const Model& to, std::vector<Component> wanted);

  /// Those `wanted` in a local cell. Any that the earlier run did not have keep their `values`.
  [[nodiscard]] std::vector<double> at(const Index& cell, std::vector<double> values) const;

 private:
  std::vector<Component> wanted_;
  SamplePlaces places_;
  std::vector<int> sources_;  ///< for each new component, the place of the old one, or -1
  std::optional<Overlaps> overlaps_;
};

/// The kept fields, as in Terms: those that are advanced, and zeros. Called on all ranks.
std::vector<double> remap_kept(const Domain& from, const Flow& flow, const Model& to);

}  // namespace poise
