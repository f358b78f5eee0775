#include "columns/column_jacobian.hpp"

#include <algorithm>
#include <set>

namespace poise {
namespace {

/// From this rank's part of a column, the whole.
CellValues gathered(const StageGrid& stage, int vertical, const CellValues& own) {
  CellValues whole(stage.lattice.cells[vertical]);
  std::ranges::copy(own, whole.begin() + stage.lattice.offset[vertical]);
  return whole;
}

CellValues sound_crossing_by_level(const StageGrid& stage, int vertical) {
  CellValues own;
  for (int level = 0; level < stage.lattice.size[vertical]; ++level) {
    const Index cell = shifted({}, vertical, level);
    own.push_back(stage.row(stage.lattice.row(cell)).sound_crossing[cell[0]]);
  }
  CellValues whole = gathered(stage, vertical, own);
  stage.ranks.max(whole);
  return whole;
}

}  // namespace

std::string obstacle_to_separation(const StageGrid& stage) {
  const Grid& grid = stage.grid;
  const std::optional<int> vertical = grid.vertical_axis();
  if (!vertical) {
    return "the grid has no vertical axis";
  }
  for (int axis = 0; axis < stage.lattice.dimension; ++axis) {
    if (axis != vertical && !(grid.repeats_along(axis) && stage.lattice.periodic[axis])) {
      return "the grid is not uniform and periodic along " + grid.axis_names()[axis];
    }
  }
  std::vector<int> horizontal{0, 1, 2};
  std::erase(horizontal, *vertical);
  if (!stage.background_repeats(horizontal)) {
    return "the background varies along the horizontal";
  }
  return stage.lattice.ranks[horizontal[0]] > 1
             ? "there are too many ranks to leave a horizontal axis whole"
             : "";
}

ColumnJacobian::ColumnJacobian(Jacobian& jacobian)
    : dimension(jacobian.stage().lattice.dimension),
      vertical(jacobian.stage().grid.vertical_axis().value()),
      horizontal{vertical == 0 ? 1 : 0, vertical == 2 ? 1 : 2},
      levels(jacobian.stage().lattice.cells[vertical]),
      fields(jacobian.stage().count()),
      periodic(jacobian.stage().lattice.periodic[vertical]) {
  const StageGrid& stage = jacobian.stage();
  for (const Unknown& unknown : stage.unknowns) {
    sideways.push_back(unknown.axis.value_or(vertical) != vertical ? 1 : 0);
  }

  std::vector<Coupling> section = jacobian.section(horizontal, 0);
  // The terms of an entry are added up from its own column on, and then by falling offset.
  std::ranges::stable_sort(section, std::greater(), [](const Coupling& term) {
    return std::pair(term.offset == no_offset, term.offset);
  });
  CellValues values;
  for (const Coupling& term : section) {
    std::ranges::copy(gathered(stage, vertical, term.values), std::back_inserter(values));
  }
  stage.ranks.sum(values);
  for (auto value = values.begin(); const Coupling& term : section) {
    for (int level = 0; level < levels; ++level, ++value) {
      const auto other = stage.lattice.neighbour(shifted({}, vertical, level), term.offset);
      if (other && *value != 0) {
        terms.push_back({level,
                         term.row,
                         (*other)[vertical],
                         term.column,
                         {term.offset[horizontal[0]], term.offset[horizontal[1]]},
                         *value});
      }
    }
  }

  // A kind of term is kept at all levels or at none, so that what is kept stays conservative.
  const CellValues scales = sound_crossing_by_level(stage, vertical);
  const auto kind = [](const Term& term) {
    return std::array{term.row_field, term.column_field,
                      term.row_level == term.column_level ? 0 : 1,
                      (term.offset[0] == 0 ? 0 : 1) + (term.offset[1] == 0 ? 0 : 2)};
  };
  std::set<std::array<int, 4>> kinds;
  for (const Term& term : terms) {
    if (jacobian.significant(term.row_field, term.column_field, term.value,
                             scales[term.row_level])) {
      kinds.insert(kind(term));
    }
  }
  std::erase_if(terms, [&](const Term& term) { return !kinds.contains(kind(term)); });
}

}  // namespace poise
