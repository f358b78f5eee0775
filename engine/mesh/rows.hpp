// Storage for rows that change: aligned, padded on both sides, and zero to begin with.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "mesh/block.hpp"
#include "poise/simd.hpp"

namespace poise {

/// From zero up.
inline std::vector<int> first_numbers(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// Rows as wide as a block's padded rows.
class Rows {
 public:
  Rows(const Block& block, std::size_t count)
      : width_(block.padded_width()), values_(count * width_) {}

  [[nodiscard]] Out operator[](std::size_t row) { return &values_[row * width_ + simd_lanes]; }
  [[nodiscard]] In operator[](std::size_t row) const { return &values_[row * width_ + simd_lanes]; }
  [[nodiscard]] std::size_t width() const { return width_; }

  // Reductions over a grid gather elementwise into a row, which vectorises, and end with these.
  void clear() { std::fill(values_.begin(), values_.end(), 0.0); }
  [[nodiscard]] double sum(std::size_t row, int count) const {
    double total = 0;
    std::for_each_n((*this)[row], count, [&](double value) { total += value; });
    return total;
  }
  [[nodiscard]] double max(std::size_t row, int count) const {
    return *std::max_element((*this)[row], (*this)[row] + count);
  }

 private:
  std::size_t width_;
  AlignedDoubles values_;
};

/// Several fields on a block's cells and ghost cells.
class PaddedFields {
 public:
  /// `places` says where each padded row is stored. Without it, each has a place of its own.
  PaddedFields(const Block& block, int fields, std::vector<int> places = {})
      : block_(block),
        fields_(fields),
        places_(places.empty() ? first_numbers(block.padded_rows()) : std::move(places)),
        rows_(block,
              std::size_t{1} * (*std::max_element(places_.begin(), places_.end()) + 1) * fields) {}

  /// The address of a cell's value; those of the rest of its row follow.
  [[nodiscard]] Out operator()(const Index& cell, int field) {
    return rows_[std::size_t{1} * place(cell) * fields_ + field] + cell[0];
  }
  [[nodiscard]] In operator()(const Index& cell, int field) const {
    return rows_[std::size_t{1} * place(cell) * fields_ + field] + cell[0];
  }
  /// The first field of cell 0.
  [[nodiscard]] In row(int padded_row) const {
    return rows_[std::size_t{1} * places_[padded_row] * fields_];
  }
  [[nodiscard]] int place(const Index& cell) const { return places_[block_.padded_row(cell)]; }
  void clear() { rows_.clear(); }
  [[nodiscard]] int fields() const { return fields_; }
  [[nodiscard]] std::ptrdiff_t field_stride() const {
    return static_cast<std::ptrdiff_t>(rows_.width());
  }

 private:
  Block block_;
  int fields_;
  std::vector<int> places_;
  Rows rows_;
};

}  // namespace poise
