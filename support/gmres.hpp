// Belos's GMRES. This header is also read as C++17.
#pragma once

#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Operator.hpp>
#include <optional>

namespace poise {

struct GmresLimits {
  double tolerance;  ///< of the residual, relative to the right side
  int basis_size;
  int restarts;
};

/// Improves `solution` until a limit is reached. Returns the number of iterations, or nothing, on
/// all ranks, if it has met NaN.
[[nodiscard]] std::optional<int> gmres(
    const Teuchos::RCP<const Tpetra::Operator<double, int, long long>>& matrix,
    const Teuchos::RCP<Tpetra::MultiVector<double, int, long long>>& solution,
    const Teuchos::RCP<const Tpetra::MultiVector<double, int, long long>>& right_side,
    const GmresLimits& limits);

}  // namespace poise
