#include "burner/sparse_lu.hpp"

#include <numeric>

namespace poise::burn {

SparseLu::SparseLu(std::vector<std::set<int>> pattern) {
  const auto place = [&](int row, int column) {
    return entries_.emplace(std::pair(row, column), entries_.size()).first->second;
  };
  std::vector<std::set<int>> columns(pattern.size());
  for (int row = 0; row < std::ssize(pattern); ++row) {
    place(row, row);
    pattern[row].erase(row);
    for (const int column : pattern[row]) {
      columns[column].insert(row);
    }
  }
  std::vector<int> left(pattern.size());
  std::iota(left.begin(), left.end(), 0);
  while (!left.empty()) {
    const auto cheapest = std::ranges::min_element(
        left, {}, [&](int unknown) { return pattern[unknown].size() * columns[unknown].size(); });
    Pivot& pivot = pivots_.emplace_back(Pivot{*cheapest, {}, {}, {}});
    left.erase(cheapest);
    for (const int column : pattern[pivot.unknown]) {
      pivot.row.push_back({column, place(pivot.unknown, column)});
      columns[column].erase(pivot.unknown);
    }
    for (const int row : columns[pivot.unknown]) {
      pivot.column.push_back({row, place(row, pivot.unknown)});
      pattern[row].erase(pivot.unknown);
      for (const Link& right : pivot.row) {
        pivot.targets.push_back(place(row, right.unknown));
        if (row != right.unknown) {
          pattern[row].insert(right.unknown);
          columns[right.unknown].insert(row);
        }
      }
    }
  }
  values_.resize(entries_.size());
}

}  // namespace poise::burn
