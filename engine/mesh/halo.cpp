#include "mesh/halo.hpp"

#include <bit>
#include <map>

#include "mesh/dimension.hpp"
#include "poise/reconstruction.hpp"

namespace poise {
namespace {

/// The cell that a ghost copies, by global index; none beyond a Dirichlet boundary.
std::optional<Index> source_of(const Mesh& mesh, const Index& ghost) {
  Index source = mesh.geometry.image(ghost);
  for (int axis = 0; axis < mesh.block.dimension; ++axis) {
    const int inside = std::clamp(source[axis], 0, mesh.block.cells[axis] - 1);
    if (inside != source[axis] &&
        mesh.geometry.boundary(axis, source[axis] < 0 ? 0 : 1) == Boundary::dirichlet) {
      return std::nullopt;
    }
    source[axis] = inside;
  }
  return source;
}

/// Those that a ghost lies behind. Poles do not count.
unsigned walls_before(const Mesh& mesh, const Index& ghost) {
  unsigned walls = 0;
  for (int axis = 0; axis < mesh.block.dimension; ++axis) {
    const int end = ghost[axis] < 0 ? 0 : 1;
    if ((ghost[axis] < 0 || ghost[axis] >= mesh.block.cells[axis]) &&
        mesh.geometry.boundary(axis, end) == Boundary::wall && !mesh.geometry.pole(axis, end)) {
      walls |= wall_bit(axis, end);
    }
  }
  return walls;
}

/// What happens to the source's vector: walls but for poles reflect it, and periodic boundaries may
/// turn it.
std::optional<Matrix> turn_of(const Mesh& mesh, const Index& ghost, const Index& source) {
  std::optional<Matrix> turn = mesh.geometry.periodic_turn(ghost);
  const unsigned walls = walls_before(mesh, ghost);
  for (int axis = 0; axis < mesh.block.dimension; ++axis) {
    const int cells = mesh.block.cells[axis];
    const int end = ghost[axis] < 0 ? 0 : 1;
    if ((walls & wall_bit(axis, end)) != 0) {
      const Vec3 face =
          mesh.geometry.face_vector(shifted(source, axis, end * cells - source[axis]), axis);
      turn = turn.value_or(cartesian_frame);
      for (Vec3& row : *turn) {
        row = row - (2 * dot(row, face) / dot(face, face)) * face;
      }
    }
  }
  return turn;
}

/// Beyond how many sides of `box` an index lies.
int sides_beyond(const Box& box, const Index& index) {
  int sides = 0;
  for (int axis = 0; axis < 3; ++axis) {
    sides += index[axis] < box.lower[axis] || index[axis] >= box.upper[axis] ? 1 : 0;
  }
  return sides;
}

}  // namespace

template <class Value>
void Halo::extend(std::vector<Run<Value>>& runs, Out ghost, const Value& value) {
  if (runs.empty() || runs.back().first + runs.back().count != ghost ||
      runs.back().value != value) {
    runs.push_back({ghost, 0, value});
  }
  ++runs.back().count;
}

Halo::Halo(const Mesh& mesh, PaddedFields& fields, const std::vector<GhostRule>& rules,
           bool corners, int half_turn)
    : block_(&mesh.block), values_(&fields), end_turns_(mesh.block.rows()) {
  for (const GhostRule& rule : rules) {
    if (rule.vector) {
      vectors_.push_back(rule.first);
    }
    if (rule.odd_walls != 0) {
      odd_.push_back(rule);
      end_mirrors_.resize(mesh.block.rows());
    }
  }
  const Block& block = mesh.block;
  std::map<long long, int> slots;
  std::vector<long long> wanted;
  block.padded().for_each([&](const Index& ghost) {
    const int sides = sides_beyond(block.owned(), ghost);
    const bool shares_place = block.axisymmetric() && ghost[2] != 0 &&
                              fields.place(ghost) == fields.place({0, ghost[1], 0});
    if (sides == 0 || (sides > 1 && !corners) || shares_place) {
      return;
    }
    const Index place = mesh.geometry.across_pole(block.global(ghost), half_turn);
    const std::optional<Index> source = source_of(mesh, place);
    if (!source) {
      fixed_.push_back(ghost);
      return;
    }
    const Index local = block.local(*source);
    const bool own_row =
        block.owned().contains(local) && block.owned().contains({0, ghost[1], ghost[2]});
    if (own_row) {
      if (block.row(ghost) == 0) {
        ends_.emplace_back(ghost[0], local[0]);
      }
    } else if (block.owned().contains(local)) {
      add_copy(fields(ghost, 0), fields(local, 0));
    } else {
      const auto [slot, is_new] = slots.emplace(block.number(*source), wanted.size());
      if (is_new) {
        wanted.push_back(slot->first);
      }
      received_.emplace_back(fields(ghost, 0), slot->second);
    }
    if (const auto turn = turn_of(mesh, place, *source); turn && !vectors_.empty()) {
      extend(own_row ? end_turns_[block.row(ghost)] : turns_, fields(ghost, 0), *turn);
    }
    if (const unsigned walls = odd_.empty() ? 0 : walls_before(mesh, block.global(ghost))) {
      extend(own_row ? end_mirrors_[block.row(ghost)] : mirrors_, fields(ghost, 0), walls);
    }
  });

  if (mesh.ranks.size() > 1) {
    share_border(mesh, wanted, half_turn != 0);
  }
  if (half_turn != 0 && !block.axisymmetric()) {
    pair_rows_at_poles(mesh);
  }
}

void Halo::pair_rows_at_poles(const Mesh& mesh) {
  const Block& block = mesh.block;
  Box rows = block.padded();
  rows.upper[0] = rows.lower[0] + 1;
  rows.for_each([&](const Index& ghost) {
    const Index global = block.global(ghost);
    if (mesh.geometry.across_pole(global, 1) != global) {
      const Index own = shifted(ghost, 1, mesh.geometry.image(global)[1] - global[1]);
      at_poles_.emplace_back((*values_)(ghost, 0), (*values_)(own, 0));
    }
  });
}

void Halo::continue_past_centre(const Mesh& mesh, std::vector<int> fields) {
  const Block& block = mesh.block;
  if (!mesh.geometry.has_centre() || block.cells[0] < 2 || block.offset[0] >= block.ghosts[0]) {
    return;
  }
  continued_ = std::move(fields);
  continues_early_ = block.ranks[0] == 1;
  Box rows = block.padded();
  rows.lower[0] = 0;
  rows.upper[0] = 1;
  rows.for_each([&](const Index& start) {
    if (!continues_early_ || !block.owned().contains(start)) {
      continued_late_.push_back((*values_)(start, 0) - block.offset[0]);
    }
  });
}

void Halo::extrapolate(Out centre_cell) const {
  const int ghosts = block_->ghosts[0] - block_->offset[0];
  for (const int field : continued_) {
    const Out values = centre_cell + field * values_->field_stride();
    for (int k = 1; k <= ghosts; ++k) {
      values[-k] = values[0] - k * (values[1] - values[0]);
    }
  }
}

void Halo::copy_at_poles() {
  const std::ptrdiff_t stride = values_->field_stride();
  for (const auto& [ghosts, own] : at_poles_) {
    for (int field = 0; field < values_->fields(); ++field) {
      std::copy_n(own + field * stride, block_->size[0] + 2 * block_->ghosts[0],
                  ghosts + field * stride);
    }
  }
}

void Halo::share_border(const Mesh& mesh, const std::vector<long long>& wanted, bool across_poles) {
  const Block& block = mesh.block;
  Box core = block.owned();
  for (int axis = 0; axis < block.dimension; ++axis) {
    const bool shared = block.ranks[axis] > 1 || (axis == 1 && across_poles && block.ranks[2] > 1);
    const int border = shared ? block.ghosts[axis] : 0;
    core.lower[axis] += border;
    core.upper[axis] -= border;
  }
  std::vector<long long> offered;
  block.owned().for_each([&](const Index& cell) {
    if (!core.contains(cell)) {
      offered.push_back(block.number(block.global(cell)));
      offered_.push_back((*values_)(cell, 0));
    }
  });
  gather_ = std::make_unique<Gather>(mesh.ranks, offered, wanted, values_->fields());
}

void Halo::add_copy(Out ghost, In source) {
  if (copies_.empty() || copies_.back().first + copies_.back().count != ghost ||
      copies_.back().value + copies_.back().count != source) {
    copies_.push_back({ghost, 0, source});
  }
  ++copies_.back().count;
}

void Halo::fill() {
  for (int row = 0; row < block_->rows(); ++row) {
    fill_ends(block_->row_start(row));
  }
  fill_rest();
}

void Halo::fill_with_fixed() {
  fill();
  for (const Index& ghost : fixed_) {
    Index inside;
    for (int axis = 0; axis < 3; ++axis) {
      inside[axis] = std::clamp(ghost[axis], 0, block_->size[axis] - 1);
    }
    for (int field = 0; field < values_->fields(); ++field) {
      *(*values_)(ghost, field) = *(*values_)(inside, field);
    }
  }
}

void Halo::fill_ends(const Index& start) const {
  const int fields = values_->fields();
  const std::ptrdiff_t stride = values_->field_stride();
  const Out row = (*values_)(start, 0);
  for (const auto& [ghost, source] : ends_) {
    for (int field = 0; field < fields; ++field) {
      row[field * stride + ghost] = row[field * stride + source];
    }
  }
  if (const Turns& turns = end_turns_[block_->row(start)]; !turns.empty()) {
    turn_vectors(turns);
  }
  if (!odd_.empty()) {
    change_signs(end_mirrors_[block_->row(start)]);
  }
  if (continues_early_) {
    extrapolate(row);
  }
}

void Halo::fill_rest() {
  const int fields = values_->fields();
  const std::ptrdiff_t stride = values_->field_stride();
  for (const auto& [ghosts, count, sources] : copies_) {
    for (int field = 0; field < fields; ++field) {
      std::copy_n(sources + field * stride, count, ghosts + field * stride);
    }
  }
  if (gather_) {
    for (int field = 0; field < fields; ++field) {
      std::transform(offered_.begin(), offered_.end(), gather_->offered(field).begin(),
                     [&](In cell) { return cell[field * stride]; });
    }
    gather_->exchange();
    for (int field = 0; field < fields; ++field) {
      const std::span<const double> values = gather_->wanted(field);
      for (const auto& [ghost, slot] : received_) {
        ghost[field * stride] = values[slot];
      }
    }
  }
  turn_vectors(turns_);
  change_signs(mirrors_);
  for (const Out first : continued_late_) {
    extrapolate(first);
  }
}

void Halo::turn_vectors(const Turns& turns) const {
  with_dimension(block_->dimension, [&](auto dimension) {
    for (const int first : vectors_) {
      for (const Run<Matrix>& run : turns) {
        std::array<Out, 3> rows{};
        for (int d = 0; d < dimension; ++d) {
          rows[d] = run.first + (first + d) * values_->field_stride();
        }
        const auto one = [&rows, &turn = run.value, dimension](int i) {
          store_vector<dimension>(turn * load_vector<dimension>(rows, i), rows, i);
        };
        if (run.count > max_reach) {
          vectorized(run.count, one);
          continue;
        }
        for (int i = 0; i < run.count; ++i) {
          one(i);
        }
      }
    }
  });
}

void Halo::change_signs(const Mirrors& mirrors) const {
  for (const GhostRule& rule : odd_) {
    const int last = rule.first + (rule.vector ? block_->dimension : 1);
    for (const auto& [ghosts, count, walls] : mirrors) {
      for (int field = rule.first; field < last && std::popcount(walls & rule.odd_walls) % 2 != 0;
           ++field) {
        const Out values = ghosts + field * values_->field_stride();
        std::transform(values, values + count, values, std::negate());
      }
    }
  }
}

}  // namespace poise
