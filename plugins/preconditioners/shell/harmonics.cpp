#include "shell/harmonics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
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

/// With this scale a fold keeps lengths, and so a matrix's symmetry.
constexpr double even_scale = std::numbers::sqrt2 / 2;

void fold_square(std::vector<double>& matrix, int count) {
  RingRows{matrix.data(), count, count, count}.fold(even_scale);
  for (std::size_t row = 0; row < matrix.size(); row += count) {
    RingRows{&matrix[row], count, 1, 1}.fold(even_scale);
  }
}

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
  const bool folded =
      count >= fewest_to_fold && is_mirrored(weights, 1e-12) && is_mirrored(matrix, 1e-4);
  halves = halves_of(count, folded);
  std::vector<double> constant = roots;
  if (folded) {
    fold_square(matrix, count);
    RingRows{constant.data(), count, 1, 1}.fold(even_scale);
  }
  for (const auto& [first, own] : halves) {
    std::vector<double> block;
    for (int row = first; row < first + own; ++row) {
      std::copy_n(&matrix[row * n + first], own, std::back_inserter(block));
    }
    if (uniform && first == 0) {
      deflate(block, {constant.begin(), constant.begin() + own});
    }
    diagonalise(block, own);
    for (int l = 0; l < own; ++l) {
      std::vector<double> values(n);
      std::copy_n(&block[std::size_t{1} * l * own], own, &values[first]);
      if (folded) {
        RingRows{values.data(), count, 1, 1}.unfold(even_scale);
      }
      set(first + l, values.data(), roots);
    }
  }
}

}  // namespace poise
