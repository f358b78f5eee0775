#include "poles.hpp"

#include <tuple>

namespace magnetic {

Poles::Poles(const Mesh& mesh, const poise::Ranks& ranks, int depth) : ranks_(&ranks) {
  for (const int axis : {0, 1}) {
    for (const int end : {0, 1}) {
      const Axis& own = mesh.shape.axes[axis];
      for (const int component : mesh.face_axes) {
        if (own.ends[end] == End::pole && own.cells > 1 && component != axis) {
          add_lines(mesh, axis, end, component, depth);
        }
      }
    }
  }
  for (const Line& line : lines_) {
    for (int d = 0; d < 3 && line.owned; ++d) {
      squares_[line.point + d] += line.unit[d] * line.unit[d];
    }
  }
  ranks.sum(squares_);
}

void Poles::add_lines(const Mesh& mesh, int axis, int end, int component, int depth) {
  const Shape& shape = mesh.shape;
  const poise::Lattice& own = mesh.lattice;
  const std::size_t start = squares_.size();
  squares_.resize(start + std::size_t{3} * (axis == 0 ? 1 : own.cells[0] + 1));
  int first = 0;
  int ghosts = 0;  // Clang before 16 cannot capture a structured binding.
  std::tie(first, ghosts) = mesh.beyond(axis, end, depth);
  if (ghosts <= 0) {
    return;
  }
  const Place place = Place::face(component);
  const bool circle = shape.axes[2].cells > 2 && shape.holds_uniform({1, 0, 0});
  const poise::Box owned{{}, mesh.owned(place)};
  poise::Index count = mesh.bounding(place);
  count[axis] = 1;
  poise::Box{{}, count}.for_each([&](const poise::Index& across) {
    const poise::Index face = poise::shifted(across, axis, first);
    poise::Index halves = mesh.halves(place, {face[1], face[2], 0, 0}, face[0]);
    halves[axis] = 2 * end * own.cells[axis];
    poise::Vec3 unit = shape.frame(shape.closed_fraction(halves))[component];
    for (int d = 0; d < 3; ++d) {
      unit[d] = (d == 2 || circle) && std::abs(unit[d]) > 1e-9 ? unit[d] : 0;
    }
    lines_.push_back({component, mesh.at(face), (2 * end - 1) * mesh.strides[axis], ghosts,
                      start + std::size_t{3} * (axis == 0 ? 0 : own.offset[0] + face[0]), unit,
                      owned.contains(face)});
  });
}

void Poles::shift_ghosts(Arrays& field) const {
  if (squares_.empty()) {
    return;
  }
  const auto at_pole = [&](const Line& line) {
    const In first = &field[line.component][line.first];
    return 1.5 * first[0] - 0.5 * first[-line.outward];
  };
  std::vector<double> vectors(squares_.size());
  for (const Line& line : lines_) {
    for (int d = 0; d < 3 && line.owned; ++d) {
      vectors[line.point + d] += line.unit[d] * at_pole(line);
    }
  }
  ranks_->sum(vectors);
  for (std::size_t n = 0; n < vectors.size(); ++n) {
    vectors[n] = squares_[n] > 0 ? vectors[n] / squares_[n] : 0;
  }
  for (const Line& line : lines_) {
    double excess = at_pole(line);
    for (int d = 0; d < 3; ++d) {
      excess -= line.unit[d] * vectors[line.point + d];
    }
    for (int n = 1; n <= line.ghosts; ++n) {
      field[line.component][line.first + n * line.outward] -= 2 * excess;
    }
  }
}

}  // namespace magnetic
