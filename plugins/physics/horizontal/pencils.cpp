#include "horizontal/pencils.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace horizontal {

using poise::Box;

Pencils::Pencils(const std::vector<Box>& all, const poise::Ranks& ranks)
    : boxes(all),
      own(all[ranks.rank()]),
      stride(poise::round_up(std::max(size(0), 1))),
      values_(stride * size(1) * size(2)) {}

bool hold_whole(const std::vector<Box>& boxes, const poise::Index& cells, int axis) {
  return std::ranges::all_of(
      boxes, [&](const Box& box) { return box.upper[axis] - box.lower[axis] == cells[axis]; });
}

std::vector<Box> boxes_with_whole(int axis, const poise::Index& cells, int ranks) {
  const int first = axis == 0 ? 1 : 0;
  const int second = axis == 2 ? 1 : 2;
  poise::Lattice lattice{.dimension = 3, .cells = cells};
  double least = std::numeric_limits<double>::infinity();
  for (int count = 1; count <= ranks; ++count) {
    const int other = ranks / count;
    const double most =
        std::ceil(1.0 * cells[first] / count) * std::ceil(1.0 * cells[second] / other);
    if (count * other == ranks && most < least) {
      least = most;
      lattice.ranks[first] = count;
      lattice.ranks[second] = other;
    }
  }
  std::vector<Box> boxes;
  for (int rank = 0; rank < ranks; ++rank) {
    const poise::Lattice part = lattice.of_rank(rank);
    boxes.push_back({part.offset, part.global(part.size)});
  }
  return boxes;
}

Transposition::Side::Side(Pencils& own, const Pencils& other) : pencils(&own) {
  std::size_t total = 0;
  for (Box part : other.boxes) {
    std::size_t count = 1;
    for (int axis = 0; axis < 3; ++axis) {
      part.lower[axis] = std::max(part.lower[axis], own.own.lower[axis]);
      part.upper[axis] = std::min(part.upper[axis], own.own.upper[axis]);
      count *= std::max(part.upper[axis] - part.lower[axis], 0);
    }
    parts.push_back(count > 0 ? part : Box{});
    stretches.push_back({total, count});
    total += count;
  }
  buffer.resize(total);
}

void Transposition::Side::copy(bool to_buffer) {
  poise::Out next = buffer.data();
  for (const Box& part : parts) {
    const int length = part.upper[0] - part.lower[0];
    for (int k = part.lower[2]; k < part.upper[2]; ++k) {
      for (int j = part.lower[1]; j < part.upper[1]; ++j, next += length) {
        const poise::Out line = pencils->line(j, k) + (part.lower[0] - pencils->own.lower[0]);
        std::copy_n(to_buffer ? line : next, length, to_buffer ? next : line);
      }
    }
  }
}

Transposition::Transposition(Pencils& from, Pencils& to, const poise::Ranks& ranks)
    : from_(from, to), to_(to, from), exchange_(ranks.plan(from_.stretches, to_.stretches)) {}

void Transposition::forward() {
  from_.copy(true);
  exchange_->forward(from_.buffer.data(), to_.buffer.data());
  to_.copy(false);
}

void Transposition::backward() {
  to_.copy(true);
  exchange_->backward(from_.buffer.data(), to_.buffer.data());
  from_.copy(false);
}

}  // namespace horizontal
