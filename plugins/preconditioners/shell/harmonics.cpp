#include "shell/harmonics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

// Fortran passes the length of each text argument after all others.
extern "C" void dsyev_(const char*, const char*, const int*, double*, const int*, double*, double*,
                       const int*, int*, std::size_t, std::size_t);

namespace poise {
namespace {

/// Makes a unit vector an eigenvector of a symmetric matrix, well apart from all others.
void deflate(std::vector<double>& matrix, const std::vector<double>& unit) {
  const std::size_t n = unit.size();
  std::vector<double> image(n);
  double largest = 0;
  for (std::size_t at = 0; at < n * n; ++at) {
    image[at / n] += matrix[at] * unit[at % n];
    largest = std::max(largest, std::abs(matrix[at]));
  }
  const double own = std::inner_product(unit.begin(), unit.end(), image.begin(), 0.0);
  for (std::size_t at = 0; at < n * n; ++at) {
    const std::size_t i = at / n;
    const std::size_t j = at % n;
    matrix[at] += (own - largest) * unit[i] * unit[j] - image[i] * unit[j] - unit[i] * image[j];
  }
}

constexpr int fewest_to_fold = 16;

/// Orthonormal coordinates for the functions that a mirror multiplies by `sign`; with 0, for all.
struct Parity {
  int rings;
  RingRange half;
  int sign;

  /// The rings that a coordinate moves, and by how much.
  [[nodiscard]] std::vector<std::pair<std::size_t, double>> parts(int k) const {
    const int ring = half.first + k;
    const int other = rings - 1 - ring;
    if (sign == 0 || other == ring) {
      return {{ring, 1.0}};
    }
    return {{ring, std::sqrt(0.5)}, {other, sign * std::sqrt(0.5)}};
  }
  [[nodiscard]] std::vector<double> of_vector(std::span<const double> values) const {
    std::vector<double> found(half.count);
    for (int k = 0; k < half.count; ++k) {
      for (const auto& [ring, share] : parts(k)) {
        found[k] += share * values[ring];
      }
    }
    return found;
  }
  [[nodiscard]] std::vector<double> of_matrix(const std::vector<double>& matrix) const {
    std::vector<double> found;
    for (int k = 0; k < half.count; ++k) {
      std::vector<double> row(rings);
      for (const auto& [ring, share] : parts(k)) {
        vectorized(rings, [out = row.data(), from = &matrix[ring * rings], factor = share](int j) {
          out[j] += factor * from[j];
        });
      }
      std::ranges::copy(of_vector(row), std::back_inserter(found));
    }
    return found;
  }
  [[nodiscard]] std::vector<double> whole(In coordinates) const {
    std::vector<double> values(rings);
    for (int k = 0; k < half.count; ++k) {
      for (const auto& [ring, share] : parts(k)) {
        values[ring] = share * coordinates[k];
      }
    }
    return values;
  }
};

}  // namespace

void diagonalise(std::vector<double>& matrix, int count) {
  std::vector<double> values(count);
  std::vector<double> work(70 * values.size());
  const auto work_size = static_cast<int>(work.size());
  int info = 0;
  dsyev_("V", "L", &count, matrix.data(), &count, values.data(), work.data(), &work_size, &info, 1,
         1);
  if (info != 0) {
    std::ranges::fill(matrix, NAN);
  }
}

std::vector<double> roots_of(const std::vector<double>& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<double> roots(weights.size());
  std::ranges::transform(weights, roots.begin(), [&](double w) { return std::sqrt(w / total); });
  return roots;
}

void Harmonics::set(int harmonic, In values, const std::vector<double>& roots) {
  for (std::size_t ring = 0; ring < roots.size(); ++ring) {
    analysis[ring * stride + harmonic] = values[ring] * roots[ring];
    synthesis[ring * stride + harmonic] = values[ring] / roots[ring];
  }
}

Harmonics::Harmonics(std::vector<double> matrix, const std::vector<double>& weights, bool uniform)
    : Harmonics(static_cast<int>(weights.size())) {
  const std::size_t n = weights.size();
  const std::vector<double> roots = roots_of(weights);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double ratio = roots[i] / roots[j];
      matrix[i * n + j] = matrix[j * n + i] =
          0.5 * (matrix[i * n + j] * ratio + matrix[j * n + i] / ratio);
    }
  }
  if (count >= fewest_to_fold && is_mirrored(weights, 1e-12) && is_mirrored(matrix, 1e-4)) {
    halves = halves_of(count, true);
  }
  for (const RingRange& half : halves) {
    const Parity parity{count, half, halves.size() == 1 ? 0 : half.first == 0 ? 1 : -1};
    std::vector<double> block = parity.of_matrix(matrix);
    if (uniform && half.first == 0) {
      deflate(block, parity.of_vector(roots));
    }
    diagonalise(block, half.count);
    for (int l = 0; l < half.count; ++l) {
      set(half.first + l, parity.whole(&block[std::size_t{1} * l * half.count]).data(), roots);
    }
  }
}

}  // namespace poise
