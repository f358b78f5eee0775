// Solves a stencil's equations without iterating.
#pragma once

#include <algorithm>

#include "stencil/stencil.hpp"

namespace poise {

/// The mean pressure multiplies the factors' rounding by the acoustic Courant number squared, so
/// single precision serves only below this one.
inline constexpr double single_precision_courant = 3000;

/// All functions are called on all ranks.
class ExactSolver {
 public:
  virtual ~ExactSolver() = default;

  /// The unknowns are the `fields` listed, which are all that `matrix` has. Its factors are found
  /// in double precision, and may be stored in `single`, which halves the time of a solve.
  virtual void factor(const StencilMatrix& matrix, std::vector<int> fields, bool single) = 0;
  /// Replaces a right side by the solution.
  virtual void solve(std::vector<CellValues>& x) = 0;
};

/// For the stencil of `jacobian`, with `width` unknowns a cell. Null, on all ranks, if the factors
/// would take too much memory or time.
std::unique_ptr<ExactSolver> make_exact_solver(const StageGrid& stage,
                                               const StencilMatrix& jacobian, int width);

/// The entries that the factors of so many cells may have. Multigrid needs nearly 1200 a cell.
inline double room_for_factors(double cells) { return std::max(2.5e8, 1200 * cells); }

}  // namespace poise
