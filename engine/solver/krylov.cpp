#include "solver/krylov.hpp"

#include "solver/tpetra_space.hpp"
#include "support/gmres.hpp"

namespace poise {
namespace {

using Operator = Tpetra::Operator<double, int, long long>;

/// Acts on scaled vectors, so that Belos's Euclidean norm is the stage's.
class Differences final : public Operator {
 public:
  Differences(StageEquation& equation, const Iterate& at, double probe)
      : equation_(&equation), at_(&at), probe_(probe) {}

  [[nodiscard]] Teuchos::RCP<const TpetraMap> getDomainMap() const override {
    return equation_->space.map().unknowns;
  }
  [[nodiscard]] Teuchos::RCP<const TpetraMap> getRangeMap() const override {
    return getDomainMap();
  }

  void apply(const TpetraVectors& in, TpetraVectors& out, Teuchos::ETransp /*mode*/,
             double /*alpha*/, double /*beta*/) const override {
    VectorSpace& space = equation_->space;
    const StateVector probed = space.take();
    equation_->norm.unscale(in.getData(0).get(), probed.get());
    const double length = std::sqrt(equation_->norm.dot(probed.get(), probed.get()));
    if (length == 0) {  // Belos starts with the residual of zero.
      out.putScalar(0);
      return;
    }
    const double step = probe_ / length;
    space.sum<2>(probed.get(), {{{1, at_->state.get()}, {step, probed.get()}}});
    const StateVector error = equation_->error(probed.get());
    space.sum<2>(error.get(), {{{1, error.get()}, {-1, at_->error.get()}}});
    const Out result = column(out).data();
    equation_->norm.scale(error.get(), result);
    space.sum<1>(result, {{{1 / step, result}}});
  }

 private:
  StageEquation* equation_;
  const Iterate* at_;
  double probe_;
};

}  // namespace

StateVector newton_correction(StageEquation& equation, const Iterate& at, double tolerance,
                              double probe) {
  const auto& map = equation.space.map().unknowns;
  const auto solution = Teuchos::rcp(new TpetraVectors(map, 1));
  const auto right_side = Teuchos::rcp(new TpetraVectors(map, 1, false));
  equation.norm.scale(at.error.get(), column(*right_side).data());
  // Newton's next step does what a restart would, and renews the Jacobian too.
  const std::optional<int> iterations =
      gmres(Teuchos::rcp(new Differences(equation, at, probe)), solution, right_side,
            {.tolerance = tolerance, .basis_size = 20, .restarts = 0});
  if (!iterations) {
    return nullptr;
  }
  equation.iterations.krylov += *iterations;
  StateVector correction = equation.space.take();
  equation.norm.unscale(column(*solution).data(), correction.get());
  return correction;
}

}  // namespace poise
