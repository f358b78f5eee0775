// LU factors of many small matrices that have the same pattern, one in each lane. The order of
// elimination is fixed, by Markowitz's rule, and the pivots are the diagonal.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "burner/lanes.hpp"

namespace poise::burn {

class SparseLu {
 public:
  SparseLu() = default;
  /// Each row's columns. The diagonal is added.
  explicit SparseLu(std::vector<std::set<int>> pattern);

  /// An index into the matrix.
  [[nodiscard]] int entry(int row, int column) const { return entries_.at({row, column}); }
  /// Makes the matrix diagonal, and returns it to be filled.
  Lanes* reset(const Lanes& diagonal) {
    std::fill(values_.begin(), values_.begin() + std::ssize(pivots_), diagonal);
    std::fill(values_.begin() + std::ssize(pivots_), values_.end(), Lanes{});
    return values_.data();
  }

  void factor() {
    for (const Pivot& pivot : pivots_) {
      const Lanes inverse = values_[pivot.unknown] = Lanes::all(1) / values_[pivot.unknown];
      const int* target = pivot.targets.data();
      for (const Link& below : pivot.column) {
        const Lanes multiple = values_[below.entry] = values_[below.entry] * inverse;
        for (const Link& right : pivot.row) {
          values_[*target] = values_[*target] - multiple * values_[right.entry];
          ++target;
        }
      }
    }
  }

  void solve(Lanes* x) const {
    for (const Pivot& pivot : pivots_) {
      const Lanes known = x[pivot.unknown];
      for (const Link& below : pivot.column) {
        x[below.unknown] = x[below.unknown] - values_[below.entry] * known;
      }
    }
    for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
      Lanes sum = x[pivot->unknown];
      for (const Link& right : pivot->row) {
        sum = sum - values_[right.entry] * x[right.unknown];
      }
      x[pivot->unknown] = sum * values_[pivot->unknown];
    }
  }

 private:
  struct Link {
    int unknown;
    int entry;
  };
  struct Pivot {
    int unknown;
    /// Of the unknowns that are eliminated later.
    std::vector<Link> column;
    std::vector<Link> row;
    std::vector<int> targets;  ///< the entry for each pair of those
  };

  std::map<std::pair<int, int>, int> entries_;
  std::vector<Pivot> pivots_;
  std::vector<Lanes> values_;  ///< the diagonal comes first
};

}  // namespace poise::burn
