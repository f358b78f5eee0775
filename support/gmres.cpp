#include "support/gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

namespace poise {

using TpetraVectors = Tpetra::MultiVector<double, int, long long>;
using Operator = Tpetra::Operator<double, int, long long>;

std::optional<int> gmres(const Teuchos::RCP<const Operator>& matrix,
                         const Teuchos::RCP<TpetraVectors>& solution,
                         const Teuchos::RCP<const TpetraVectors>& right_side,
                         const GmresLimits& limits) {
  const auto problem = Teuchos::rcp(
      new Belos::LinearProblem<double, TpetraVectors, Operator>(matrix, solution, right_side));
  problem->setProblem();
  const auto parameters = Teuchos::parameterList();
  parameters->set("Num Blocks", limits.basis_size)
      .set("Maximum Iterations", (limits.restarts + 1) * limits.basis_size)
      .set("Maximum Restarts", limits.restarts)
      .set("Convergence Tolerance", limits.tolerance)
      .set("Orthogonalization", "IMGS")
      .set("Verbosity", 0);
  Belos::BlockGmresSolMgr<double, TpetraVectors, Operator> solver(problem, parameters);
  // All ranks meet NaN in the same reduction. Old releases of Belos then throw; new ones return a
  // solution of zero, and a tolerance of exactly one.
  try {
    const bool finite = solver.solve() == Belos::Converged || solver.achievedTol() != 1;
    return finite ? std::optional(solver.getNumIters()) : std::nullopt;
  } catch (const Belos::BelosError&) {
    return std::nullopt;
  }
}

}  // namespace poise
