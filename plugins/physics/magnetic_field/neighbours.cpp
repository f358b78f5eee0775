#include "neighbours.hpp"

#include <algorithm>

namespace magnetic {

Neighbours::Neighbours(const Mesh& mesh, const poise::Ranks& ranks, const poise::Lattice& owned)
    : mesh_(&mesh), ranks_(ranks.group(0, ranks.rank())) {
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const poise::Lattice other = owned.of_rank(rank);
    poise::Lattice& part = parts_.emplace_back(mesh.lattice);
    for (int axis = 0; axis < 3; ++axis) {
      const int own = mesh.shape.axes[axis].of_grid;
      part.place[axis] = other.place[own];
      part.offset[axis] = other.offset[own];
      part.size[axis] = other.size[own];
    }
  }
}

std::vector<poise::Box> Neighbours::boxes(Place place) const {
  std::vector<poise::Box> found;
  for (const poise::Lattice& part : parts_) {
    poise::Box& box = found.emplace_back(poise::Box{part.offset, part.global(part.size)});
    for (int axis = 0; axis < 3; ++axis) {
      const bool last = !part.periodic[axis] && box.upper[axis] == part.cells[axis];
      box.upper[axis] += last ? place.on(axis) : 0;
    }
  }
  return found;
}

Neighbours::Plane Neighbours::plane(int axis) const {
  const std::array<std::ptrdiff_t, 3>& strides = mesh_->strides;
  const auto span = [&](int along) -> std::ptrdiff_t {
    return strides[along] == 0 ? 1 : mesh_->lattice.size[along] + 2 * poise::max_reach;
  };
  if (axis == 0) {
    return {span(1) * span(2), 1, strides[1] != 0 ? strides[1] : strides[2]};
  }
  return {axis == 1 ? span(2) : 1, strides[axis], strides[2]};
}

std::ptrdiff_t Neighbours::first_of(int axis, int index) const {
  constexpr int lowest = -poise::max_reach;
  return mesh_->at(poise::shifted({lowest, lowest, lowest}, axis, index - lowest));
}

Neighbours::Trade Neighbours::plan(int axis, int depth) const {
  // Calls `visit(ghost, source)` for those of one rank's ghosts that another owns.
  const auto for_ghosts = [&](const poise::Lattice& taker, const poise::Lattice& giver,
                              const auto& visit) {
    const int size = taker.size[axis];
    for (int ghost = -depth; ghost < size + std::max(depth, 1); ++ghost) {
      const auto source = taker.neighbour(taker.offset, poise::shifted({}, axis, ghost));
      if ((ghost < 0 || ghost >= size) && source && giver.owned().contains(giver.local(*source))) {
        visit(ghost, giver.local(*source)[axis]);
      }
    }
  };
  Trade found;
  const poise::Lattice& own = mesh_->lattice;
  for_ghosts(own, own, [&](int ghost, int source) { found.copies.emplace_back(ghost, source); });
  if (own.ranks[axis] == 1) {
    return found;
  }
  const std::size_t size = plane(axis).runs * plane(axis).length;
  std::vector<poise::Stretch> from;
  std::vector<poise::Stretch> to;
  for (const poise::Lattice& other : parts_) {
    from.push_back({found.sent.size() * size});
    to.push_back({found.received.size() * size});
    if (other.place != own.place) {
      for_ghosts(other, own, [&](int /*ghost*/, int source) { found.sent.push_back(source); });
      for_ghosts(own, other, [&](int ghost, int /*source*/) { found.received.push_back(ghost); });
    }
    from.back().length = found.sent.size() * size - from.back().first;
    to.back().length = found.received.size() * size - to.back().first;
  }
  found.exchange = ranks_->plan(from, to);
  return found;
}

void Neighbours::trade(Array& values, int axis, int depth) {
  if (!trades_.contains({axis, depth})) {
    trades_[{axis, depth}] = plan(axis, depth);
  }
  const Trade& own = trades_[{axis, depth}];
  const Plane shape = plane(axis);
  const auto copy = [&](In from, std::ptrdiff_t from_stride, Out to, std::ptrdiff_t to_stride) {
    for (std::ptrdiff_t run = 0; run < shape.runs; ++run) {
      if (shape.length == 1) {
        to[run * to_stride] = from[run * from_stride];
      } else {
        std::copy_n(from + run * from_stride, shape.length, to + run * to_stride);
      }
    }
  };
  const auto start = [&](int index) { return &values[first_of(axis, index)]; };
  for (const auto& [ghost, source] : own.copies) {
    copy(start(source), shape.stride, start(ghost), shape.stride);
  }
  if (!own.exchange) {
    return;
  }
  const std::size_t size = shape.runs * shape.length;
  buffers_[0].resize(std::max(buffers_[0].size(), own.sent.size() * size));
  buffers_[1].resize(std::max(buffers_[1].size(), own.received.size() * size));
  for (std::size_t n = 0; n < own.sent.size(); ++n) {
    copy(start(own.sent[n]), shape.stride, &buffers_[0][n * size], shape.length);
  }
  own.exchange->forward(buffers_[0].data(), buffers_[1].data());
  for (std::size_t n = 0; n < own.received.size(); ++n) {
    copy(&buffers_[1][n * size], shape.length, start(own.received[n]), shape.stride);
  }
}

void Neighbours::extend(Array& values, int axis, int depth) const {
  const poise::Lattice& own = mesh_->lattice;
  const Plane shape = plane(axis);
  for (int end = 0; end < 2 && !own.periodic[axis]; ++end) {
    const auto [last, ghosts] = mesh_->beyond(axis, end, depth);
    if (ghosts <= 0) {
      continue;
    }
    const std::ptrdiff_t outward = (2 * end - 1) * mesh_->strides[axis];
    const std::ptrdiff_t inward = own.cells[axis] > 1 ? -outward : 0;
    Out edge = &values[first_of(axis, last)];
    for (std::ptrdiff_t run = 0; run < shape.runs; ++run, edge += shape.stride) {
      for (int n = 1; n <= ghosts; ++n) {
        for (std::ptrdiff_t i = 0; i < shape.length; ++i) {
          edge[i + n * outward] = edge[i] + n * (edge[i] - edge[i + inward]);
        }
      }
    }
  }
}

void Neighbours::fill(Array& values, Place place, int depth) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!mesh_->shape.flat(axis)) {
      trade(values, axis, place.on(axis) == 1 ? 0 : depth);
    }
  }
}

void Neighbours::fill_and_extend(Array& values, Place place, int depth) {
  fill(values, place, depth);
  for (int axis = 0; axis < 3; ++axis) {
    if (place.on(axis) == 0) {
      extend(values, axis, depth);
    }
  }
}

void Neighbours::round_poles(Array& values, Place place, int axis, bool inner,
                             const std::function<double(double, double)>& change) const {
  const poise::Lattice& own = mesh_->lattice;
  const int along = 1 - axis;
  const auto for_points = [&](poise::Index count, const auto& visit) {
    count[axis] = 1;
    for (const int end : {0, 1}) {
      if (mesh_->ends(axis, end) && mesh_->shape.axes[axis].ends[end] == End::pole) {
        const std::ptrdiff_t inward = inner ? (1 - 2 * end) * mesh_->strides[axis] : 0;
        poise::Box{{}, count}.for_each([&](const poise::Index& index) {
          double& value = values[mesh_->at(poise::shifted(index, axis, end * own.size[axis]))];
          visit(value, (&value)[inward], 2 * (own.offset[along] + index[along]) + end);
        });
      }
    }
  };
  std::vector<double> means(std::size_t{2} * own.cells[along]);
  for_points(mesh_->owned(place), [&](double /*value*/, double source, int ring) {
    means[ring] += source / own.cells[2];
  });
  ranks_->sum(means);
  for_points(mesh_->bounding(place),
             [&](double& value, double source, int ring) { value = change(source, means[ring]); });
}

void Neighbours::close_poles(Arrays& field) {
  for (const int axis : {0, 1}) {
    if (mesh_->shape.axes[axis].either(End::pole)) {
      trade(field[axis], axis, 0);
      // What all azimuths share points along the axis at the centre, and vanishes at a pole.
      const double shared = axis == 0 && mesh_->shape.solid ? 0 : 1;
      // A uniform field's part along the colatitude has shrunk by this.
      const double cosine = std::max(2 * std::pow(mesh_->shape.kept_in_mean[axis], 2) - 1, 0.5);
      round_poles(field[axis], Place::face(axis), axis, true,
                  [=](double value, double mean) { return (value - shared * mean) / cosine; });
    }
  }
}

void Neighbours::join_poles(Arrays& edges) const {
  const int axis = mesh_->shape.solid ? 1 : 0;
  if (mesh_->shape.axes[axis].either(End::pole)) {
    round_poles(edges[1 - axis], Place::edge(1 - axis), axis, false,
                [](double /*value*/, double mean) { return mean; });
  }
}

}  // namespace magnetic
