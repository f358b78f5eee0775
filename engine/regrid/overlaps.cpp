#include "regrid/overlaps.hpp"

#include "parallel/gather.hpp"
#include "poise/flow.hpp"

namespace poise {

Overlaps::Overlaps(const Block& from, const PaddedFields& samples, const Mesh& to)
    : to_(&to.block),
      unfolds_onto_(from.axisymmetric() ? &to : nullptr),
      old_cells_(from.cells),
      needed_(overlapped({to.block.offset, to.block.global(to.block.size)})),
      count_(samples.fields()) {
  std::vector<long long> offered;
  std::vector<long long> wanted;
  from.owned().for_each(
      [&](const Index& cell) { offered.push_back(from.number(from.global(cell))); });
  needed_.for_each([&](const Index& cell) { wanted.push_back(from.number(cell)); });
  Gather gather(to.ranks, offered, wanted, 1);
  samples_.resize(wanted.size() * count_);
  for (int place = 0; place < count_; ++place) {
    auto next = gather.offered(0).begin();
    from.owned().for_each([&](const Index& cell) { *next++ = *samples(cell, place); });
    gather.exchange();
    for (std::size_t n = 0; n < wanted.size(); ++n) {
      samples_[n * count_ + place] = gather.wanted(0)[n];
    }
  }
}

Vec3 Overlaps::turned(const Index& cell, const Vec3& vector) const {
  if (unfolds_onto_ == nullptr) {
    return vector;
  }
  const Vec3 position = vector_at(unfolds_onto_->cells(cell).position, cell[0]);
  const Vec3 outward = (1 / std::hypot(position[0], position[1])) * Vec3{position[0], position[1]};
  return vector[0] * outward + vector[1] * Vec3{-outward[1], outward[0]} + Vec3{0, 0, vector[2]};
}

Box Overlaps::overlapped(const Box& box) const {
  Box found;
  for (int axis = 0; axis < 3; ++axis) {
    const int cells = to_->cells[axis];
    found.lower[axis] = share_start(old_cells_[axis], cells, box.lower[axis]);
    found.upper[axis] =
        old_cells_[axis] - share_start(old_cells_[axis], cells, cells - box.upper[axis]);
  }
  return found;
}

In Overlaps::samples_of(const Index& old) const {
  std::size_t number = 0;
  for (int axis = 2; axis >= 0; --axis) {
    number = number * (needed_.upper[axis] - needed_.lower[axis]) + old[axis] - needed_.lower[axis];
  }
  return &samples_[number * count_];
}

}  // namespace poise
