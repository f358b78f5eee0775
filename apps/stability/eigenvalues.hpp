// Dense eigenproblems, solved by LAPACK.
#pragma once

#include <complex>
#include <vector>

namespace poise {

using Complex = std::complex<double>;

struct SquareMatrix {
  explicit SquareMatrix(int rows) : size(rows), entries(static_cast<std::size_t>(rows) * rows) {}

  Complex& operator()(std::size_t row, std::size_t column) { return entries[column * size + row]; }
  Complex operator()(std::size_t row, std::size_t column) const {
    return entries[column * size + row];
  }
  [[nodiscard]] double largest_entry() const;

  int size;
  std::vector<Complex> entries;  ///< by columns
};

/// A matrix that is real but for rounding takes a quarter of the work.
std::vector<Complex> eigenvalues(SquareMatrix matrix);
/// Its largest entry is one.
std::vector<Complex> eigenvector(SquareMatrix matrix, Complex eigenvalue);

}  // namespace poise
