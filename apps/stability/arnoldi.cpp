#include "stability/arnoldi.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

// ARPACK's C binding. Its header is not valid C++ in every version.
extern "C" {
void dnaupd_c(int*, const char*, int, const char*, int, double, double*, int, double*, int, int*,
              int*, double*, double*, int, int*);
void dneupd_c(int, const char*, const int*, double*, double*, double*, int, double, double, double*,
              const char*, int, const char*, int, double, double*, int, double*, int, int*, int*,
              double*, double*, int, int*);
}

namespace poise {
namespace {

constexpr int wanted = 4;
constexpr int basis_size = 32;

void require_success(int info, const std::string& routine) {
  if (info < 0) {
    throw std::runtime_error("ARPACK's " + routine + " failed with code " + std::to_string(info));
  }
}

}  // namespace

std::vector<Eigenpair> largest_eigenpairs(const LinearMap& map, std::vector<double> start,
                                          double tolerance, int most_products) {
  const std::size_t size = start.size();
  const auto n = static_cast<int>(size);
  constexpr int work_size = 3 * basis_size * (basis_size + 2);
  std::vector<double> basis(size * basis_size);
  std::vector<double> vectors(3 * size);
  std::vector<double> work(work_size);
  std::array<int, 14> pointers{};
  // Exact shifts, the most restarts, and the plain eigenproblem.
  std::array<int, 11> options{1, 0, std::max(most_products / basis_size - 1, 1), 1, 0, 0, 1};
  int request = 0;
  int info = 1;  // The start is given.
  do {
    if (request != 0) {
      const std::span<double> image(&vectors[pointers[1] - 1], size);
      std::copy_n(&vectors[pointers[0] - 1], size, image.begin());
      map(image);
    }
    dnaupd_c(&request, "I", n, "LM", wanted, tolerance, start.data(), basis_size, basis.data(), n,
             options.data(), pointers.data(), vectors.data(), work.data(), work_size, &info);
  } while (request == 1 || request == -1);
  require_success(info, "dnaupd");
  const int& converged = options[4];
  if (converged == 0) {
    return {};
  }

  std::array<int, basis_size> selection{};
  std::array<double, basis_size> real{};
  std::array<double, basis_size> imaginary{};
  std::array<double, std::size_t{3} * basis_size> more_work{};
  std::vector<double> parts(size * (wanted + 2));
  dneupd_c(1, "A", selection.data(), real.data(), imaginary.data(), parts.data(), n, 0, 0,
           more_work.data(), "I", n, "LM", wanted, tolerance, start.data(), basis_size,
           basis.data(), n, options.data(), pointers.data(), vectors.data(), work.data(), work_size,
           &info);
  require_success(info, "dneupd");

  // A complex vector's real and imaginary parts take the columns of its pair.
  std::vector<Eigenpair> pairs;
  for (std::size_t k = 0; k < static_cast<std::size_t>(converged); k += imaginary[k] != 0 ? 2 : 1) {
    Eigenpair& pair = pairs.emplace_back(Eigenpair{{real[k], imaginary[k]}, {}});
    for (std::size_t i = 0; i < size; ++i) {
      pair.vector.emplace_back(parts[k * size + i],
                               imaginary[k] != 0 ? parts[(k + 1) * size + i] : 0);
    }
  }
  return pairs;
}

}  // namespace poise
