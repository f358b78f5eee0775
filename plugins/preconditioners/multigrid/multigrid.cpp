#include "multigrid/multigrid.hpp"

#include <MueLu_CreateTpetraPreconditioner.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "support/gmres.hpp"

namespace poise {
namespace {

using Map = Tpetra::Map<int, long long>;
using Vectors = Tpetra::MultiVector<double, int, long long>;
using Operator = Tpetra::Operator<double, int, long long>;
using CrsMatrix = Tpetra::CrsMatrix<double, int, long long>;

Teuchos::RCP<Operator> assemble(const Teuchos::RCP<const Map>& map, const SparseRows& rows,
                                const std::vector<double>& column_scales) {
  std::vector<std::size_t> lengths(rows.numbers.size());
  std::transform(rows.starts.begin() + 1, rows.starts.end(), rows.starts.begin(), lengths.begin(),
                 std::minus());
  const auto matrix =
      Teuchos::rcp(new CrsMatrix(map, Teuchos::ArrayView<const std::size_t>(lengths)));
  for (std::size_t row = 0; row < lengths.size(); ++row) {
    matrix->insertGlobalValues(rows.numbers[row], static_cast<int>(lengths[row]),
                               &rows.values[rows.starts[row]], &rows.columns[rows.starts[row]]);
  }
  matrix->fillComplete();
  matrix->rightScale(
      Tpetra::Vector<double, int, long long>(map, Teuchos::ArrayView<const double>(column_scales)));
  return matrix;
}

Teuchos::ParameterList cycle_parameters(const Teuchos::RCP<const Map>& map,
                                        const std::vector<std::array<double, 3>>& positions) {
  Teuchos::ParameterList parameters;
  // Amesos2's KLU2, the usual coarse solver, gives wrong answers on several ranks in Trilinos 13.2.
  parameters.set("verbosity", "none")
      .set("smoother: type", "RELAXATION")
      .set("coarse: type", "RELAXATION")
      .set("coarse: max size", 10);
  parameters.sublist("smoother: params").set("relaxation: type", "Symmetric Gauss-Seidel");
  parameters.sublist("coarse: params")
      .set("relaxation: type", "Symmetric Gauss-Seidel")
      .set("relaxation: sweeps", 20);
  if (!positions.empty()) {
    const auto coordinates = Teuchos::rcp(new Vectors(map, 3));
    for (int axis = 0; axis < 3; ++axis) {
      std::transform(positions.begin(), positions.end(), coordinates->getDataNonConst(axis).get(),
                     [&](const auto& position) { return position[axis]; });
    }
    parameters.set("aggregation: drop scheme", "distance laplacian")
        .set("aggregation: drop tol", 0.01);
    parameters.sublist("user data").set("Coordinates", coordinates);
  }
  return parameters;
}

/// The matrix, then a cycle. GMRES on this product minimises the error rather than the residual,
/// in which smooth modes would not show.
class Preconditioned final : public Operator {
 public:
  Preconditioned(Teuchos::RCP<Operator> matrix, Teuchos::ParameterList parameters)
      : matrix_(std::move(matrix)), product_(matrix_->getRangeMap(), 1) {
    // MueLu estimates eigenvalues from random vectors, and a resumed run has to get the same.
    std::srand(1);
    cycle_ = MueLu::CreateTpetraPreconditioner(matrix_, parameters);
  }

  [[nodiscard]] Teuchos::RCP<const Map> getDomainMap() const override { return product_.getMap(); }
  [[nodiscard]] Teuchos::RCP<const Map> getRangeMap() const override { return product_.getMap(); }
  void cycle(const Vectors& in, Vectors& out) const { cycle_->apply(in, out); }

  void apply(const Vectors& in, Vectors& out, Teuchos::ETransp /*mode*/, double /*alpha*/,
             double /*beta*/) const override {
    if (in.getVector(0)->normInf() == 0) {  // Belos starts with the residual of zero.
      out.putScalar(0);
      return;
    }
    matrix_->apply(in, product_);
    cycle(product_, out);
  }

 private:
  Teuchos::RCP<Operator> matrix_;
  Teuchos::RCP<Operator> cycle_;
  mutable Vectors product_;
};

class Solver final : public Multigrid {
 public:
  Solver(int ranks, SparseRows rows, const std::vector<double>& column_scales);
  void solve(std::vector<double>& values, double tolerance) override;

 private:
  Teuchos::RCP<Preconditioned> product_;
  Teuchos::RCP<Vectors> right_side_;
  Teuchos::RCP<Vectors> solution_;
};

Solver::Solver(int ranks, SparseRows rows, const std::vector<double>& column_scales) {
  const Teuchos::RCP<const Map> map =
      Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                           Teuchos::ArrayView<const long long>(rows.numbers), 0,
                           Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_Comm_f2c(ranks)))));
  const Teuchos::RCP<Operator> matrix = assemble(map, rows, column_scales);
  const Teuchos::ParameterList parameters = cycle_parameters(map, rows.positions);
  rows = {};
  product_ = Teuchos::rcp(new Preconditioned(matrix, parameters));
  right_side_ = Teuchos::rcp(new Vectors(map, 1));
  solution_ = Teuchos::rcp(new Vectors(map, 1));
}

void Solver::solve(std::vector<double>& values, double tolerance) {
  std::copy(values.begin(), values.end(), solution_->getDataNonConst(0).get());
  product_->cycle(*solution_, *right_side_);
  const double size = right_side_->getVector(0)->norm1();
  if (!(size > 0 && std::isfinite(size))) {
    std::fill(values.begin(), values.end(), 0 * size);
    return;
  }
  right_side_->scale(1 / size);
  solution_->putScalar(0);
  if (!gmres(product_, solution_, right_side_, {tolerance, /*basis_size=*/40, /*restarts=*/4})) {
    solution_->putScalar(std::numeric_limits<double>::quiet_NaN());
  }
  std::transform(solution_->getData(0).get(), solution_->getData(0).get() + values.size(),
                 values.begin(), [&](double value) { return value * size; });
}

std::unique_ptr<Multigrid> make(int ranks, SparseRows rows,
                                const std::vector<double>& column_scales) {
  return std::make_unique<Solver>(ranks, std::move(rows), column_scales);
}

}  // namespace
}  // namespace poise

extern "C" const poise::MakeMultigrid poise_make_multigrid = poise::make;
