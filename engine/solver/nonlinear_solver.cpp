#include "solver/nonlinear_solver.hpp"

#include <NOX_Solver_AndersonAcceleration.H>
#include <NOX_Solver_LineSearchBased.H>
#include <NOX_StatusTest_Generic.H>
#include <NOX_Utils.H>

#include <Teuchos_ParameterList.hpp>
#include <utility>

#include "solver/nox_groups.hpp"

namespace poise {
namespace {

class Test final : public NOX::StatusTest::Generic {
 public:
  /// An `impatient` test also gives up on slow progress, since another solver is at hand.
  Test(const StageTask& task, bool impatient) : task_(&task), impatient_(impatient) {}

  NOX::StatusTest::StatusType checkStatus(const NOX::Solver::Generic& solver,
                                          NOX::StatusTest::CheckType /*type*/) override {
    constexpr double divergence = 1e3;
    // Species follow the flow one iteration late, so the second error need only be the smaller.
    constexpr double slowest = 0.4;
    const int done = solver.getNumIterations();
    const double norm = solver.getSolutionGroup().getNormF();
    const double most = !impatient_ ? divergence * std::max(task_->first_norm, 1.0)
                        : done == 0 ? std::numeric_limits<double>::max()
                                    : (done == 1 ? 1 : slowest) * before_;
    before_ = norm;
    const bool hopeless = !(norm <= most) || done >= task_->max_iterations;
    status_ = hopeless ? NOX::StatusTest::Failed : NOX::StatusTest::Unconverged;
    status_ = norm <= task_->tolerance ? NOX::StatusTest::Converged : status_;
    return status_;
  }
  [[nodiscard]] NOX::StatusTest::StatusType getStatus() const override { return status_; }
  std::ostream& print(std::ostream& stream, int /*indent*/) const override {
    return stream << status_;
  }

 private:
  const StageTask* task_;
  bool impatient_;
  double before_ = 0;
  NOX::StatusTest::StatusType status_ = NOX::StatusTest::Unevaluated;
};

}  // namespace

struct NonlinearSolver::Nox {
  Method method;
  StageTask task;
  Teuchos::RCP<StageGroup> group;
  Teuchos::RCP<NOX::Solver::Generic> solver;
};

NonlinearSolver::NonlinearSolver(Method method, const SolverSettings& settings, VectorSpace& space,
                                 const FlowNorm& norm)
    : nox_(std::make_unique<Nox>()) {
  nox_->task = {nullptr, settings.tolerance, settings.max_iterations};
  nox_->method = method;
  const bool fused = method == Method::unaccelerated;
  const NoxVector zero(space, norm);
  nox_->group =
      Teuchos::rcp(fused ? new FusedGroup(nox_->task, zero) : new StageGroup(nox_->task, zero));
  const auto test = Teuchos::rcp(new Test(nox_->task, fused));
  const auto parameters = Teuchos::parameterList();
  parameters->sublist("Printing").set("Output Information", 0);
  parameters->sublist("Line Search").set("Method", "Full Step");
  if (method != Method::newton_krylov) {
    const int depth = fused ? 0 : 6;
    parameters->sublist("Anderson Parameters")
        .set("Storage Depth", depth)
        .set("Mixing Parameter", -1.0);
    nox_->solver =
        Teuchos::rcp(new NOX::Solver::AndersonAcceleration(nox_->group, test, parameters));
  } else {
    // Each of its iterations is a whole linear solve.
    nox_->task.max_iterations = (settings.max_iterations + 3) / 4;
    parameters->sublist("Direction").set("Method", "Newton");
    parameters->sublist("Direction")
        .sublist("Newton")
        .sublist("Linear Solver")
        .set("Tolerance", 1e-2);
    nox_->solver = Teuchos::rcp(new NOX::Solver::LineSearchBased(nox_->group, test, parameters));
  }
}

NonlinearSolver::~NonlinearSolver() = default;

int NonlinearSolver::drive(StageEquation& equation) {
  nox_->task.equation = &equation;
  try {
    nox_->solver->solve();
  } catch (const std::runtime_error&) {
    // NOX itself throws when its method breaks down, as Anderson's does once only rounding is left.
    // That is a stage which has not converged, and no more.
    if (std::exchange(nox_->task.in_equation, false)) {
      throw;
    }
  }
  const int done = nox_->solver->getNumIterations();
  (nox_->method == Method::newton_krylov ? equation.iterations.newton
                                         : equation.iterations.anderson) += done;
  return done;
}

Iterate NonlinearSolver::solve(StageEquation& equation, const Iterate& start) {
  nox_->task.first_norm = start.norm;
  nox_->group->start_from(start);
  drive(equation);
  Iterate last = nox_->group->iterate();
  nox_->group->start_from({});
  nox_->solver->reset();
  return last;
}

double NonlinearSolver::solve_in_place(StageEquation& equation, Out state, Out error,
                                       std::function<double()> update) {
  nox_->task.update = std::move(update);
  dynamic_cast<FusedGroup&>(*nox_->group).start_in(state, error);
  equation.iterations.unaccelerated += drive(equation);
  const double norm = nox_->group->getNormF();
  nox_->group->start_from({});
  nox_->solver->reset();
  return norm;
}

}  // namespace poise
