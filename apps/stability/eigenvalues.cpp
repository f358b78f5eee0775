#include "stability/eigenvalues.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

// Fortran passes the length of each text argument after all others.
extern "C" {
void dgeev_(const char*, const char*, const int*, double*, const int*, double*, double*, double*,
            const int*, double*, const int*, double*, const int*, int*, std::size_t, std::size_t);
void zgeev_(const char*, const char*, const int*, poise::Complex*, const int*, poise::Complex*,
            poise::Complex*, const int*, poise::Complex*, const int*, poise::Complex*, const int*,
            double*, int*, std::size_t, std::size_t);
void zgetrf_(const int*, const int*, poise::Complex*, const int*, int*, int*);
void zgetrs_(const char*, const int*, const int*, const poise::Complex*, const int*, const int*,
             poise::Complex*, const int*, int*, std::size_t);
}

namespace poise {
namespace {

constexpr int one = 1;

bool smaller(Complex a, Complex b) { return std::norm(a) < std::norm(b); }

void require_success(int info, const std::string& routine) {
  if (info != 0) {
    throw std::runtime_error("LAPACK's " + routine + " failed with code " + std::to_string(info));
  }
}

}  // namespace

double SquareMatrix::largest_entry() const {
  return std::abs(*std::max_element(entries.begin(), entries.end(), smaller));
}

std::vector<Complex> eigenvalues(SquareMatrix matrix) {
  const int n = matrix.size;
  const int work_size = 70 * n + 5000;  // enough for the blocked algorithms
  const double rounding = 1e-14 * matrix.largest_entry();
  std::vector<Complex> values(n);
  std::vector<double> parts(2 * values.size());
  int info = 0;
  if (std::ranges::any_of(matrix.entries,
                          [=](Complex z) { return std::abs(z.imag()) > rounding; })) {
    std::vector<Complex> work(work_size);
    zgeev_("N", "N", &n, matrix.entries.data(), &n, values.data(), nullptr, &one, nullptr, &one,
           work.data(), &work_size, parts.data(), &info, 1, 1);
    require_success(info, "zgeev");
    return values;
  }
  std::vector<double> real(matrix.entries.size());
  std::ranges::transform(matrix.entries, real.begin(), [](Complex z) { return z.real(); });
  std::vector<double> work(work_size);
  dgeev_("N", "N", &n, real.data(), &n, parts.data(), &parts[n], nullptr, &one, nullptr, &one,
         work.data(), &work_size, &info, 1, 1);
  require_success(info, "dgeev");
  for (int i = 0; i < n; ++i) {
    values[i] = {parts[i], parts[n + i]};
  }
  return values;
}

std::vector<Complex> eigenvector(SquareMatrix matrix, Complex eigenvalue) {
  // Inverse iteration, shifted a little off the eigenvalue so that no pivot is zero.
  const int n = matrix.size;
  const Complex shift = eigenvalue + 1e-13 * std::max(matrix.largest_entry(), 1e-100);
  std::vector<Complex> vector(n);
  for (int i = 0; i < n; ++i) {
    matrix(i, i) -= shift;
    vector[i] = std::polar(1.0, 1.0 * i * i);  // no symmetry that a mode could be orthogonal to
  }
  std::vector<int> pivots(n);
  int info = 0;
  zgetrf_(&n, &n, matrix.entries.data(), &n, pivots.data(), &info);
  require_success(info, "zgetrf");
  for (int iteration = 0; iteration < 3; ++iteration) {
    zgetrs_("N", &n, &one, matrix.entries.data(), &n, pivots.data(), vector.data(), &n, &info, 1);
    const Complex peak = *std::max_element(vector.begin(), vector.end(), smaller);
    for (Complex& entry : vector) {
      entry /= peak;
    }
  }
  return vector;
}

}  // namespace poise
