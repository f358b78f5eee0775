// A stage's unknowns as whole fields, which is how stencils take them.
#pragma once

#include <algorithm>

#include "stencil/stencil.hpp"

namespace poise {

class WholeFields {
 public:
  explicit WholeFields(const StageGrid& stage)
      : values(stage.count(), CellValues(stage.lattice.count())),
        rows_(stage.lattice.rows()),
        width_(stage.lattice.size[0]),
        row_(stage.count() * width_) {}

  [[nodiscard]] int count() const { return static_cast<int>(values.size()); }
  void read(const StageVector& vector) {
    for (int row = 0; row < rows_; ++row) {
      vector.read(row, row_.data(), width_);
      for (int field = 0; field < count(); ++field) {
        std::copy_n(&row_[field * width_], width_, &values[field][row * width_]);
      }
    }
  }
  void write(const StageVector& vector) {
    for (int row = 0; row < rows_; ++row) {
      for (int field = 0; field < count(); ++field) {
        std::copy_n(&values[field][row * width_], width_, &row_[field * width_]);
      }
      vector.write(row, row_.data(), width_);
    }
  }

  std::vector<CellValues> values;

 private:
  int rows_;
  std::ptrdiff_t width_;
  std::vector<double> row_;
};

}  // namespace poise
