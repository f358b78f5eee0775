// The potential of the density's deviation.
#pragma once

#include <deque>
#include <poise/physics.hpp>

#include "column.hpp"
#include "transforms.hpp"

namespace gravity {

/// All functions are called on all ranks. The symmetry must outlive it.
class Solver {
 public:
  Solver(const Symmetry& symmetry, const poise::PhysicsState& state);

  /// Fills the first of the state's fields, and returns this rank's part of half the integral of
  /// that times the density.
  double solve(poise::PhysicsState& state);

 private:
  /// Makes the last of the pencils one that has an axis whole.
  Pencils& gather(int axis, const poise::Ranks& ranks);
  void choose_columns(Pencils& pencils, bool wraps);
  /// The values of a row of cells in the first pencils, and the distance between them.
  [[nodiscard]] std::pair<poise::Out, std::ptrdiff_t> place_of(int row);
  void solve_waves(poise::PhysicsState& state);

  const Symmetry* symmetry_;
  poise::Lattice lattice_;
  std::deque<Pencils> pencils_;  ///< none for the monopole
  std::vector<std::unique_ptr<Transform>> steps_;
  std::map<double, Column> columns_;  ///< by wave
  std::vector<Column::Line> lines_;
  std::vector<poise::Out> dropped_;
  std::vector<double> layers_;    ///< the monopole
  std::vector<double> energies_;  ///< sums over the rows
};

}  // namespace gravity
