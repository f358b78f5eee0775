#include "direct/factor_store.hpp"

#include <algorithm>

namespace poise {
namespace {

constexpr int strip = FactorStore::strip;
/// How far ahead of a product its entries are fetched.
constexpr int lookahead = 1024;

/// A block's last strip may be thinner. It is read beyond its end, into sums that nothing uses.
template <class Real>
void multiply_strips(const Real* values, int rows, int columns, In x, Out y) {
  for (int top = 0; top < rows; top += strip) {
    const int height = std::min(strip, rows - top);
    std::array<double, strip> sums{};
    for (int column = 0; column < columns; ++column, values += height) {
      __builtin_prefetch(values + lookahead);
#pragma omp simd
      for (int i = 0; i < strip; ++i) {
        sums[i] += values[i] * x[column];
      }
    }
    std::copy(sums.begin(), sums.end(), y + top);
  }
}

}  // namespace

void FactorStore::reset(std::size_t entries, bool single) {
  if (single != std::holds_alternative<std::vector<float>>(values_)) {
    values_ = single ? decltype(values_)(std::vector<float>()) : std::vector<double>();
  }
  std::visit([&](auto& values) { values.resize(entries + lookahead); }, values_);
  lower_ = 0;
  upper_ = entries;
}

FactorStore::Block FactorStore::add_first(const DenseFront& front, int rows, int first_column,
                                          int columns) {
  const Block block{lower_, rows, columns};
  lower_ += static_cast<std::size_t>(rows) * columns;
  return copy(front, first_column, block);
}

FactorStore::Block FactorStore::add_last(const DenseFront& front, int rows, int first_column,
                                         int columns) {
  upper_ -= static_cast<std::size_t>(rows) * columns;
  return copy(front, first_column, {upper_, rows, columns});
}

FactorStore::Block FactorStore::copy(const DenseFront& front, int first_column,
                                     const Block& block) {
  std::visit(
      [&](auto& values) {
        auto* target = &values[block.start];
        for (int top = 0; top < block.rows; top += strip) {
          const int height = std::min(strip, block.rows - top);
          for (int column = first_column; column < first_column + block.columns; ++column) {
            target = std::copy_n(front.column(column) + top, height, target);
          }
        }
      },
      values_);
  return block;
}

void FactorStore::multiply(const Block& block, In x, Out y) const {
  std::visit(
      [&](const auto& values) {
        with_widest_vectors(
            [&] { multiply_strips(&values[block.start], block.rows, block.columns, x, y); });
      },
      values_);
}

}  // namespace poise
