// The scheme, linearised about the background, on a grid whose modes do not separate.
#pragma once

#include "direct/exact_solver.hpp"
#include "shell/meridian_jacobian.hpp"
#include "solver/linearization.hpp"
#include "stability/eigenvalues.hpp"

namespace poise {

/// It acts on WaveVariables, scaled so that the sum of their squares is the wave energy. The heat
/// of a neutral cell never changes, and is left out.
class GridOperator {
 public:
  /// Uses one rank. With `by_azimuth` it is to give only the matrices of azimuthal modes, if the
  /// grid is a shell on which those do not mix and are small enough.
  GridOperator(const Model& model, bool by_azimuth);

  [[nodiscard]] int size() const { return static_cast<int>(unknowns_.size()); }
  /// Growth rates below this, in 1/s, cannot be told from the errors of probing and rounding.
  [[nodiscard]] double noise() const { return noise_; }
  [[nodiscard]] SquareMatrix matrix() const;

  /// How many there are, or zero if `by_azimuth` has not come true.
  [[nodiscard]] int azimuthal_modes() const {
    return meridian_ ? model_->block.cells[azimuth] / 2 + 1 : 0;
  }
  [[nodiscard]] SquareMatrix matrix(int m) const;
  /// The whole vector, from one of those that such a matrix acts on.
  [[nodiscard]] std::vector<Complex> all_round(int m, std::span<const Complex> x) const;

  /// Prepares `step`. Throws InputError if the grid is too large.
  void set_step(double dt);
  /// The trapezoidal rule, in which a mode grows if and only if it does in the scheme.
  void step(std::span<double> x);

  /// One field of a vector in every cell, as a WaveVariable.
  [[nodiscard]] std::vector<Complex> field(std::span<const Complex> x, int field) const;

 private:
  struct Entry {
    int field;
    std::size_t cell;
    double scale;
  };

  void find_unknowns(StencilMatrix& jacobian);
  /// Adds `factor` times a matrix on the first so many cells.
  void add(const StencilMatrix& terms, Complex factor, SquareMatrix& result) const;

  const Model* model_;
  Residual residual_;
  StageCells cells_;
  Linearization linearization_;
  std::optional<MeridianJacobian> meridian_;
  StencilMatrix jacobian_;
  std::vector<Entry> unknowns_;
  double noise_ = 0;
  std::unique_ptr<ExactSolver> solver_;
  std::vector<CellValues> work_;
};

}  // namespace poise
