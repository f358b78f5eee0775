// The potential of the density's deviation.
#pragma once

#include <map>
#include <poise/physics.hpp>

#include "column.hpp"
#include "horizontal/route.hpp"
#include "horizontal/transforms.hpp"

namespace gravity {

/// All functions are called on all ranks. The symmetry must outlive it.
class Solver {
 public:
  Solver(const Symmetry& symmetry, const poise::PhysicsState& state);

  /// Fills the first of the state's fields, and returns this rank's part of half the integral of
  /// that times the density.
  double solve(poise::PhysicsState& state);

 private:
  /// Of index k along the azimuth; null if that is dropped. Wave j of order m has degree m + j.
  const horizontal::Basis* harmonics_of(int k);
  void choose_columns(horizontal::Pencils& pencils, bool wraps);
  /// The values of a row of cells in the first pencils, and the distance between them.
  [[nodiscard]] std::pair<poise::Out, std::ptrdiff_t> place_of(int row);
  void solve_waves(poise::PhysicsState& state);

  const Symmetry* symmetry_;
  poise::Lattice lattice_;
  std::optional<horizontal::Route> route_;      ///< none for the monopole
  std::map<int, horizontal::Basis> harmonics_;  ///< by order
  std::map<double, Column> columns_;            ///< by wave
  std::vector<Column::Line> lines_;
  std::vector<poise::Out> dropped_;
  std::vector<double> layers_;    ///< the monopole
  std::vector<double> energies_;  ///< sums over the rows
};

}  // namespace gravity
