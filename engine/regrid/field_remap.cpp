#include "regrid/field_remap.hpp"

namespace poise {

FieldRemap::FieldRemap(const Domain& from, const Flow& flow, const Model& to,
                       std::vector<Component> wanted)
    : wanted_(std::move(wanted)), places_{0, from.block.axes} {
  std::vector<Component> old;
  for (const Component& one : wanted_) {
    const Component* found = from.fields.find(one.name());
    const bool carried = found != nullptr && (found->field->evolves() || found->field->advanced);
    sources_.push_back(carried ? places_.values++ : -1);
    if (carried) {
      old.push_back({found->field, found->axis, sources_.back()});
    }
  }
  if (old.empty()) {
    return;
  }

  const Block& block = from.block;
  const int volume = places_.slope(places_.dimension, 0);
  PaddedFields samples(block, volume + 1);
  for (int row = 0; row < block.rows(); ++row) {
    const Index start = block.row_start(row);
    for (const Component& one : old) {
      std::copy_n(flow.field(one.name(), row), block.size[0], samples(start, one.index));
    }
    std::copy_n(from.mesh.cells(start).volume, block.size[0], samples(start, volume));
  }
  Halo(from.mesh, samples, ghost_rules(old), false).fill_with_fixed();
  block.owned().for_each([&](const Index& cell) {
    for (const Component& one : old) {
      draw_slopes(samples, places_, cell, one.index, one.index + 1, true, 0);
    }
  });
  overlaps_.emplace(block, samples, to.mesh);
}

std::vector<double> FieldRemap::at(const Index& cell, std::vector<double> values) const {
  for (std::size_t n = 0; n < sources_.size(); ++n) {
    if (sources_[n] < 0) {
      continue;
    }
    double sum = 0;
    double volume = 0;
    overlaps_.value().for_each(cell, places_.slope(places_.dimension, 0),
                               [&](In old, double weight, const Vec3& middle) {
                                 sum += weight * places_.value_at(old, sources_[n], middle);
                                 volume += weight;
                               });
    values[n] = sum / volume;
    if (wanted_[n].axis == 2) {
      const Vec3 vector = overlaps_.value().turned(cell, {values[n - 2], values[n - 1], values[n]});
      std::ranges::copy(vector, &values[n - 2]);
    }
  }
  return values;
}

std::vector<double> remap_kept(const Domain& from, const Flow& flow, const Model& to) {
  const std::vector<Component> advanced = to.fields.advanced();
  const FieldRemap remap(from, flow, to, advanced);
  std::vector<double> kept(to.fields.kept.size() * to.block.count());
  to.block.owned().for_each([&](const Index& cell) {
    const std::vector<double> values = remap.at(cell, std::vector<double>(advanced.size()));
    for (std::size_t n = 0; n < values.size(); ++n) {
      kept[to.kept_at(cell, advanced[n])] = values[n];
    }
  });
  return kept;
}

}  // namespace poise
