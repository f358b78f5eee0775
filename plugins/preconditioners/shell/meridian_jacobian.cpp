#include "shell/meridian_jacobian.hpp"

#include <map>
#include <numbers>

namespace poise {
namespace {

Box first_meridian(const Lattice& lattice) { return {{}, {lattice.size[0], lattice.size[1], 1}}; }

CellValues in_meridian(const StageGrid& stage, In StageRow::*member) {
  CellValues values;
  first_meridian(stage.lattice).for_each([&](const Index& cell) {
    values.push_back((stage.row(stage.lattice.row(cell)).*member)[cell[0]]);
  });
  return values;
}

Lattice slab_of(const Lattice& lattice) {
  const Lattice meridian{.dimension = 3,
                         .cells = {lattice.cells[0], lattice.cells[colatitude], 1},
                         .ranks = {lattice.ranks[0], 1, 1}};
  return meridian.of_rank(lattice.place[0]);
}

/// From this rank's part of a slab, the whole.
CellValues gathered(const MeridianJacobian& meridian, const CellValues& own) {
  CellValues whole(meridian.slab.count());
  std::ranges::copy(
      own, &whole[std::size_t{1} * meridian.stage->lattice.offset[colatitude] * meridian.levels]);
  meridian.layer->sum(whole);
  return whole;
}

/// A kind of term is kept everywhere or nowhere, so that what is kept stays conservative.
void keep_significant(const Jacobian& jacobian, const CellValues& scale, StencilMatrix& matrix) {
  const StageGrid& stage = jacobian.stage();
  const auto kind = [&](const StencilMatrix::Term& term) {
    int axes = 0;
    for (int axis = 0; axis < 3; ++axis) {
      axes = 2 * axes + (term.offset[axis] != 0 ? 1 : 0);
    }
    return 8 * (term.row * stage.count() + term.column) + axes;
  };
  const auto is_momentum = [&](int field) { return 0 < field && field < stage.heat(); };
  std::vector<double> sizes(std::size_t{8} * stage.count() * stage.count());
  std::vector<double> by_motion(stage.count());
  std::vector<double> present(matrix.terms.size());
  for (std::size_t t = 0; t < matrix.terms.size(); ++t) {
    const StencilMatrix::Term& term = matrix.terms[t];
    for (std::size_t i = 0; i < matrix.cells; ++i) {
      present[t] = std::max(present[t], std::abs(term.values[i]));
      if (jacobian.significant(term.row, term.column, term.values[i], scale[i])) {
        sizes[kind(term)] = std::max(sizes[kind(term)], std::abs(term.values[i]));
      }
    }
    if (is_momentum(term.column)) {
      by_motion[term.row] = std::max(by_motion[term.row], present[t]);
    }
  }
  for (std::vector<double>* values : {&sizes, &by_motion, &present}) {
    stage.ranks.max(*values);
  }
  std::size_t t = 0;
  for (StencilMatrix::Term& term : std::exchange(matrix.terms, {})) {
    // Rounding in the frames turns a little of the vertical momentum into the others.
    const double least = is_momentum(term.column) ? 1e-11 * by_motion[term.row] : 0;
    if (present[t++] != 0 && sizes[kind(term)] > least) {
      matrix.terms.push_back(std::move(term));
    }
  }
}

/// The middle one, unless the innermost cells are far smaller. While steps are short, sound is
/// stiff only among those, and the middle's harmonics would not suit them.
int typical_level_of(const MeridianJacobian& meridian) {
  constexpr double most_growth = 50;
  const Lattice& slab = meridian.slab;
  std::vector<double> volumes(slab.cells[0]);
  std::copy_n(meridian.volume.begin(), meridian.levels, volumes.begin() + slab.offset[0]);
  meridian.column->sum(volumes);
  int level = slab.cells[0] / 2;
  while (volumes[level] > most_growth * volumes[0]) {
    --level;
  }
  return level;
}

}  // namespace

MeridianJacobian::MeridianJacobian(Jacobian& jacobian)
    : stage(&jacobian.stage()),
      layer(stage->ranks.group(stage->lattice.place[0], stage->lattice.place[colatitude])),
      column(stage->ranks.group(stage->lattice.place[colatitude], stage->lattice.place[0])),
      slab(slab_of(stage->lattice)),
      levels(slab.size[0]),
      fields(stage->count()),
      offsets(stage->offsets) {
  std::erase_if(offsets, [](const Index& offset) { return offset[azimuth] != 0; });
  const CellValues scale = in_meridian(*stage, &StageRow::sound_crossing);
  const auto probe = [&](int start) {
    return StencilMatrix{jacobian.section(std::array{azimuth}, start), scale.size()};
  };
  matrix = probe(0);
  const int length = stage->lattice.cells[azimuth];
  StencilMatrix difference = probe((length + 2) / 3 % length);
  for (std::size_t t = 0; t < matrix.terms.size(); ++t) {
    add_scaled(difference.terms[t].values, -1, matrix.terms[t].values);
  }
  repeats = !stage->ranks.any(!poise::negligible(difference, scale));

  keep_significant(jacobian, scale, matrix);
  for (StencilMatrix::Term& term : matrix.terms) {
    term.values = gathered(*this, term.values);
  }
  sound_crossing = gathered(*this, scale);
  volume = gathered(*this, in_meridian(*stage, &StageRow::volume));
  matrix.cells = volume.size();
  typical_level = typical_level_of(*this);
}

std::array<int, 2> MeridianJacobian::rings_with(int m) const {
  const std::vector<int>& last = stage->last_modes;
  std::array range{0, stage->lattice.cells[colatitude]};
  while (!last.empty() && m > last[range[0]]) {
    ++range[0];
  }
  while (!last.empty() && m > last[range[1] - 1]) {
    --range[1];
  }
  return range;
}

std::array<StencilMatrix, 2> MeridianJacobian::mode(int m) const {
  auto parts = fourier_mode(matrix, azimuth, odd_along(*stage, azimuth),
                            2 * std::numbers::pi * m / stage->lattice.cells[azimuth]);
  const std::array<int, 2> rings = rings_with(m);
  for (StencilMatrix& part : parts) {
    for (StencilMatrix::Term& term : part.terms) {
      std::fill_n(term.values.begin(), rings[0] * levels, 0.0);
      std::fill(term.values.begin() + std::ptrdiff_t{rings[1]} * levels, term.values.end(), 0.0);
    }
  }
  return parts;
}

}  // namespace poise
