#include "solver.hpp"

#include <numeric>
#include <poise/constants.hpp>

namespace gravity {
namespace {

using horizontal::Pencils;
using poise::In;
using poise::Out;

poise::Index permuted(const poise::Index& index, const poise::Index& axes) {
  return {index[axes[0]], index[axes[1]], index[axes[2]]};
}

/// The whole deviation from the problem's background.
void take_density(const poise::StateRow& row, Out out, std::ptrdiff_t stride) {
  if (stride == 1 && row.drifted_density == nullptr) {
    std::copy_n(row.density, row.count, out);
    return;
  }
  for (int i = 0; i < row.count; ++i) {
    out[i * stride] =
        row.density[i] + (row.drifted_density != nullptr ? row.drifted_density[i] : 0);
  }
}

}  // namespace

Solver::Solver(const Symmetry& symmetry, const poise::PhysicsState& state)
    : symmetry_(&symmetry), lattice_(state.lattice()), energies_(lattice_.size[0]) {
  symmetry.require_boundaries(lattice_);
  const bool wraps = lattice_.periodic[symmetry.axes[0]];
  if (symmetry.highest == 0) {
    columns_.try_emplace(0, symmetry, 0, wraps);
    return;
  }
  const poise::Ranks& ranks = state.ranks();
  std::vector<poise::Box> boxes;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const poise::Lattice part = lattice_.of_rank(rank);
    boxes.push_back(
        {permuted(part.offset, symmetry.axes), permuted(part.global(part.size), symmetry.axes)});
  }
  horizontal::Route& route = route_.emplace(boxes, symmetry.cells, ranks);
  for (const int axis : {2, 1}) {
    if (symmetry.cells[axis] == 1) {
      continue;
    }
    Pencils& pencils = route.gather(axis, ranks);
    if (axis == 1 && symmetry.power == 2) {
      route.add(std::make_unique<horizontal::Expansion>(pencils, axis,
                                                        [this](int k) { return harmonics_of(k); }));
    } else {
      route.add(std::make_unique<horizontal::Hartley>(pencils, axis));
    }
  }
  choose_columns(route.gather(0, ranks), wraps);
}

const horizontal::Basis* Solver::harmonics_of(int k) {
  const auto order = static_cast<int>(symmetry_->wavenumber(2, k));
  if (!symmetry_->keeps(2, k)) {
    return nullptr;
  }
  if (!harmonics_.contains(order)) {
    const int rings = symmetry_->cells[1];
    const double step = poise::constants::pi / rings;
    horizontal::Chain chain{.weights = {}, .links = {0}, .extra = {}};
    for (int j = 0; j < rings; ++j) {
      const double sine = chain.weights.emplace_back(std::sin((j + 0.5) * step));
      chain.links.push_back(j + 1 < rings ? std::sin((j + 1) * step) : 0);
      chain.extra.push_back(std::pow(order * step / sine, 2));
    }
    harmonics_.try_emplace(order, chain)
        .first->second.eigenvalues.resize(symmetry_->highest + 1 - order);
  }
  return &harmonics_.at(order);
}

void Solver::choose_columns(Pencils& pencils, bool wraps) {
  const Symmetry& symmetry = *symmetry_;
  for (int k = pencils.own.lower[2]; k < pencils.own.upper[2]; ++k) {
    for (int j = pencils.own.lower[1]; j < pencils.own.upper[1]; ++j) {
      const bool sphere = symmetry.power == 2;
      const double wave = sphere ? symmetry.wavenumber(2, k) + j
                                 : std::hypot(symmetry.wavenumber(1, j), symmetry.wavenumber(2, k));
      if (symmetry.keeps(2, k) && (sphere ? wave <= symmetry.highest : symmetry.keeps(1, j))) {
        lines_.push_back(
            {&columns_.try_emplace(wave, symmetry, wave, wraps).first->second, pencils.line(j, k)});
      } else if (!sphere || !symmetry.keeps(2, k)) {  // The expansion reads no others.
        dropped_.push_back(pencils.line(j, k));
      }
    }
  }
}

std::pair<Out, std::ptrdiff_t> Solver::place_of(int row) {
  const poise::Index& axes = symmetry_->axes;
  const poise::Index first = permuted(lattice_.global(lattice_.row_start(row)), axes);
  if (!route_) {
    return {&layers_[first[0]], axes[0] == 0 ? 1 : 0};
  }
  Pencils& cells = route_->cells();
  return {cells.line(first[1], first[2]) + (first[0] - cells.own.lower[0]),
          axes[0] == 0 ? 1 : cells.stride};
}

void Solver::solve_waves(poise::PhysicsState& state) {
  state.for_each_row(0, [&](const poise::StateRow& row) {
    const auto [values, stride] = place_of(row.index);
    take_density(row, values, stride);
  });
  route_->forward();
  Column::solve(lines_);
  for (const Out line : dropped_) {
    std::fill_n(line, symmetry_->cells[0], 0.0);
  }
  route_->backward();
}

double Solver::solve(poise::PhysicsState& state) {
  if (!route_) {
    layers_ = state.for_each_row(
        1, [](const poise::StateRow& row) { take_density(row, row.means[0], 1); });
    Column::solve(std::array{Column::Line{&columns_.at(0), layers_.data()}});
  } else {
    solve_waves(state);
  }
  std::ranges::fill(energies_, 0.0);
  state.for_each_row(0, [&](const poise::StateRow& row) {
    const auto [values, stride] = place_of(row.index);
    const Out potential = row.fields[0];
    for (int i = 0; i < row.count && stride != 1; ++i) {
      potential[i] = values[i * stride];
    }
    const auto add_energy = [&](In density, In from) {
      poise::vectorized(row.count, [=, volume = row.volume, sum = energies_.data()](int i) {
        const double value = from[i];
        potential[i] = value;
        sum[i] += volume[i] * density[i] * value;
      });
    };
    add_energy(row.density, stride == 1 ? values : potential);
    if (row.drifted_density != nullptr) {
      add_energy(row.drifted_density, potential);
    }
  });
  return 0.5 * std::accumulate(energies_.begin(), energies_.end(), 0.0);
}

}  // namespace gravity
