#include "regrid/field_remap.hpp"

#include "hydro/initial_state.hpp"

namespace poise {

FieldRemap::FieldRemap(const Domain& from, const Flow& flow, const Model& to)
    : to_(&to), places_{static_cast<int>(from.fields.evolving().size()), from.block.axes} {
  std::vector<Component> old(from.fields.evolving().begin(), from.fields.evolving().end());
  for (int place = 0; Component & one : old) {
    one.index = place++;
  }
  for (const Component& one : to.fields.evolving()) {
    const auto found = std::ranges::find(old, one.name(), &Component::name);
    sources_.push_back(found == old.end() ? -1 : found->index);
  }
  if (old.empty() || sources_.empty()) {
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

std::vector<double> FieldRemap::at(const Index& cell) const {
  std::vector<double> values =
      initial_fields(*to_, to_->mesh.geometry.site(to_->block.global(cell)));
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
    if (to_->fields.evolving()[n].axis == 2) {
      const Vec3 vector = overlaps_.value().turned(cell, {values[n - 2], values[n - 1], values[n]});
      std::ranges::copy(vector, &values[n - 2]);
    }
  }
  return values;
}

}  // namespace poise
