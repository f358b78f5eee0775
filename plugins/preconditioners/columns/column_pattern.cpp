#include "columns/column_pattern.hpp"

#include <numeric>
#include <set>

namespace poise {
namespace {

/// Splits the fields in two. The first do not couple to themselves across levels, so each can be
/// eliminated on its own at little cost; as a rule that leaves the pressure, and in stable layers
/// the vertical momentum.
std::array<std::vector<int>, 2> split_fields(const ColumnJacobian& jacobian) {
  enum Coupling { none, same_level, across_levels };
  const int count = jacobian.fields;
  std::vector<std::vector<Coupling>> coupling(count, std::vector<Coupling>(count, none));
  for (const ColumnJacobian::Term& term : jacobian.terms) {
    Coupling& known = coupling[term.row_field][term.column_field];
    known = std::max(known, term.row_level == term.column_level ? same_level : across_levels);
  }

  const int rising = Unknown::momentum + jacobian.vertical;
  std::vector<int> candidates(count - 1);
  std::iota(candidates.begin(), candidates.end(), Unknown::pressure + 1);
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](int field) { return field != rising; });
  std::array<std::vector<int>, 2> groups;
  for (const int field : candidates) {
    const bool alone = coupling[field][field] != across_levels;
    groups[alone ? 0 : 1].push_back(field);
    for (int row = 0; alone && row < count; ++row) {
      for (int column = 0; column < count; ++column) {
        if (coupling[row][field] != none && coupling[field][column] != none) {
          coupling[row][column] =
              std::max({coupling[row][column], coupling[row][field], coupling[field][column]});
        }
      }
    }
  }
  groups[1].push_back(Unknown::pressure);
  return groups;
}

}  // namespace

ColumnPattern::ColumnPattern(const ColumnJacobian& jacobian)
    : fields_(jacobian.fields), positions_(std::size_t{1} * jacobian.levels * fields_) {
  const auto add = [&](int level, int field) {
    positions_[level * fields_ + field] = static_cast<int>(rows.size());
    rows.push_back({level, field, 0, 0, 0, 0});
  };
  const auto [alone, together] = split_fields(jacobian);
  for (int level = 0; level < jacobian.levels; ++level) {
    for (const int field : alone) {
      add(level, field);
    }
  }
  for (int n = 0; n < jacobian.levels; ++n) {
    // Taking a periodic column from both ends in turn keeps its matrix banded.
    const int level = !jacobian.periodic ? n : (n % 2 == 0 ? n / 2 : jacobian.levels - 1 - n / 2);
    for (const int field : together) {
      add(level, field);
    }
  }

  const int count = static_cast<int>(rows.size());
  std::vector<std::set<int>> filled(count);
  for (const ColumnJacobian::Term& term : jacobian.terms) {
    filled[position(term.row_level, term.row_field)].insert(
        position(term.column_level, term.column_field));
  }
  for (int row = 0; row < count; ++row) {
    std::set<int>& entries = filled[row];
    entries.insert(row);
    rows[row].lower_begin = static_cast<int>(columns.size());
    for (auto pivot = entries.begin(); *pivot < row; ++pivot) {
      entries.insert(filled[*pivot].upper_bound(*pivot), filled[*pivot].end());
      columns.push_back(*pivot);
    }
    rows[row].lower_end = static_cast<int>(columns.size());
  }
  for (int row = count - 1; row >= 0; --row) {
    rows[row].upper_begin = static_cast<int>(columns.size());
    columns.insert(columns.end(), filled[row].rbegin(),
                   std::make_reverse_iterator(filled[row].upper_bound(row)));
    rows[row].upper_end = static_cast<int>(columns.size());
    columns.push_back(row);
  }
}

int ColumnPattern::entry(const ColumnJacobian::Term& term) const {
  const int index = position(term.row_level, term.row_field);
  const int column = position(term.column_level, term.column_field);
  const auto first =
      columns.begin() + (column < index ? rows[index].lower_begin : rows[index].upper_begin);
  return static_cast<int>(std::find(first, columns.end(), column) - columns.begin());
}

}  // namespace poise
