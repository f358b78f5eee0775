#include "shell/vector_harmonics.hpp"

#include <algorithm>
#include <numeric>

namespace poise {
namespace {

double length(const CellValues& x) {
  return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
}

/// Gram and Schmidt's, from the longest down. Those that add no direction are emptied.
void orthonormalise(std::vector<CellValues>& vectors) {
  std::vector<double> lengths(vectors.size());
  std::ranges::transform(vectors, lengths.begin(), length);
  std::vector<std::size_t> order(vectors.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order,
                           [&](std::size_t a, std::size_t b) { return lengths[a] > lengths[b]; });
  for (auto next = order.begin(); next != order.end(); ++next) {
    CellValues& unit = vectors[*next];
    const double size = length(unit);
    if (!(size > 1e-7 * lengths[order[0]])) {
      unit.clear();
      continue;
    }
    std::ranges::transform(unit, unit.begin(), [size](double value) { return value / size; });
    std::for_each(next + 1, order.end(), [&](std::size_t later) {
      add_scaled(vectors[later],
                 -std::inner_product(unit.begin(), unit.end(), vectors[later].begin(), 0.0), unit);
    });
  }
}

/// Makes the units eigenvectors of a symmetric matrix without positive eigenvalues, and the last.
void set_apart(std::vector<double>& matrix, const std::vector<CellValues>& units) {
  const double apart = std::max(-std::ranges::min(matrix), std::numeric_limits<double>::min());
  for (const CellValues& unit : units) {
    const auto n = static_cast<int>(unit.size());
    CellValues image(n);
    for (std::size_t i = 0; i < unit.size(); ++i) {
      vectorized(n, [out = image.data(), row = &matrix[i * n], share = unit[i]](int j) {
        out[j] += share * row[j];
      });
    }
    const double own = std::inner_product(unit.begin(), unit.end(), image.begin(), 0.0);
    add_scaled(image, -0.5 * (own + apart), unit);
    for (std::size_t i = 0; i < unit.size(); ++i) {
      vectorized(n, [row = &matrix[i * n], u = unit.data(), v = image.data(), a = unit[i],
                     b = image[i]](int j) { row[j] -= a * v[j] + b * u[j]; });
    }
  }
}

}  // namespace

VectorHarmonics::VectorHarmonics(const Harmonics& scalars, const std::vector<double>& gradient,
                                 const std::vector<double>& friction,
                                 const std::vector<double>& weights) {
  const std::size_t n = weights.size();
  const std::vector<double> roots = roots_of(weights);
  std::vector gradients(n, CellValues(2 * n));
  std::vector<double> matrix(friction.size());
  for (std::size_t i = 0; i < 2 * n; ++i) {
    for (std::size_t ring = 0; ring < n; ++ring) {
      for (std::size_t l = 0; l < n && gradient[i * n + ring] != 0; ++l) {
        gradients[l][i] +=
            roots[i % n] * gradient[i * n + ring] * scalars.synthesis[ring * scalars.stride + l];
      }
    }
    for (std::size_t j = 0; j < 2 * n; ++j) {
      const double half = 0.5 * friction[i * 2 * n + j] * roots[i % n] / roots[j % n];
      matrix[i * 2 * n + j] += half;
      matrix[j * 2 * n + i] += half;
    }
  }
  orthonormalise(gradients);
  set_apart(matrix, gradients);
  diagonalise(matrix, 2 * scalars.count);

  spheroidal.fill(Harmonics(scalars.count));
  toroidal.fill(Harmonics(scalars.count));
  std::size_t spare = n;
  for (int l = 0; l < scalars.count; ++l) {
    const In along = gradients[l].empty() ? &matrix[spare++ * 2 * n] : gradients[l].data();
    for (const std::size_t component : {0, 1}) {
      spheroidal[component].set(l, along + component * n, roots);
      toroidal[component].set(l, &matrix[(std::size_t{2} * l + component) * n], roots);
    }
  }
}

}  // namespace poise
