#include "direct/dense_front.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace poise {
namespace {

/// Pivots that are applied together, and columns that they are applied to together.
constexpr int panel = 12;
constexpr int group = 4;

}  // namespace

void DenseFront::reset(int size) {
  size_ = size;
  stride_ = round_up(size);
  // Spare columns let the last panel and the last group be whole.
  values_.assign(stride_ * (size + panel), 0.0);
}

std::vector<int> DenseFront::eliminate(int pivots) {
  std::vector<int> order(pivots);
  std::iota(order.begin(), order.end(), 0);
  for (int first = 0; first < pivots; first += panel) {
    const int count = std::min(panel, pivots - first);
    eliminate_panel(first, count, order);
    apply_panel(first, count);
  }
  return order;
}

void DenseFront::eliminate_panel(int first, int count, std::vector<int>& order) {
  const auto rows = static_cast<int>(stride_);
  const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
  for (int k = first; k < first + count; ++k) {
    const Out pivots = column(k);
    const auto largest = std::max_element(pivots + k, pivots + order.size(), smaller) - pivots;
    if (largest != k) {
      std::swap(order[k], order[largest]);
      for (int j = 0; j < size_; ++j) {
        std::swap(column(j)[k], column(j)[largest]);
      }
    }
    const double inverse = 1 / std::exchange(pivots[k], -1);
    vectorized(rows, [=](int i) { pivots[i] *= -inverse; });
    for (int j = first; j < first + count; ++j) {
      if (j != k) {
        const double weight = std::exchange(column(j)[k], 0);
        vectorized(rows, [=, target = column(j)](int i) { target[i] += pivots[i] * weight; });
      }
    }
  }
}

void DenseFront::apply_panel(int first, int count) {
  static_assert(panel % group == 0);
  for (int j = 0; j < size_; j += group) {
    j = j == first ? first + count : j;
    std::array<std::array<double, panel>, group> weights{};
    bool empty = true;
    for (int g = 0; g < group; ++g) {
      for (int k = 0; k < count; ++k) {
        weights[g][k] = std::exchange(column(j + g)[first + k], 0);
        empty = empty && weights[g][k] == 0;
      }
    }
    if (empty) {
      continue;
    }
    vectorized(static_cast<int>(stride_), [weights = weights.data(), stride = stride_,
                                           source = column(first), target = column(j)](int i) {
      std::array<double, group> sums{};
#pragma GCC unroll 16
      for (int k = 0; k < panel; ++k) {
        for (int g = 0; g < group; ++g) {
          sums[g] += source[k * stride + i] * weights[g][k];
        }
      }
      for (int g = 0; g < group; ++g) {
        target[g * stride + i] += sums[g];
      }
    });
  }
}

}  // namespace poise
