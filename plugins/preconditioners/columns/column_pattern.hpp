// The order in which a column's unknowns are eliminated, and the entries of the LU factors. They
// are the same for all modes.
#pragma once

#include "columns/column_jacobian.hpp"

namespace poise {

class ColumnPattern {
 public:
  explicit ColumnPattern(const ColumnJacobian& jacobian);

  struct Row {
    int level;
    int field;
    /// Entries left of the diagonal, and right of it. The diagonal's is `upper_end`.
    int lower_begin;
    int lower_end;
    int upper_begin;
    int upper_end;
  };

  /// In the order of elimination.
  std::vector<Row> rows;
  /// Each entry's column, as an index into `rows`. Entries are in the order that a solve reads
  /// them.
  std::vector<int> columns;

  [[nodiscard]] int entry(const ColumnJacobian::Term& term) const;

 private:
  [[nodiscard]] int position(int level, int field) const {
    return positions_[level * fields_ + field];
  }

  int fields_;
  std::vector<int> positions_;
};

}  // namespace poise
