// The dense algebra of sparse elimination. LAPACK could do it, but its reference build, which is
// what a system has by default, is not vectorised.
#pragma once

#include <poise/simd.hpp>
#include <span>

#include "support/aligned.hpp"

namespace poise {

/// A square matrix, by columns.
class DenseFront {
 public:
  /// Makes it a zero matrix.
  void reset(int size);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] Out column(int index) { return values_.data() + index * stride_; }
  [[nodiscard]] In column(int index) const { return values_.data() + index * stride_; }
  [[nodiscard]] std::span<double> values() { return values_; }

  /// Gauss-Jordan elimination, which turns [A B; C D] into [1/A, A\B; -C/A, D - C A\B], where A
  /// has `pivots` rows. These rows change places first; it returns where each one came from.
  std::vector<int> eliminate(int pivots);

 private:
  void eliminate_panel(int first, int count, std::vector<int>& order);
  void apply_panel(int first, int count);

  int size_ = 0;
  std::ptrdiff_t stride_ = 0;
  AlignedDoubles values_;
};

}  // namespace poise
