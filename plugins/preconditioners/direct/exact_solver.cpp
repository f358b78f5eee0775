#include "direct/exact_solver.hpp"

#include "direct/multifrontal.hpp"
#include "direct/repeating_solver.hpp"

namespace poise {
namespace {

/// Whether `count` sets of factors, with `width` unknowns a cell, beat multigrid and fit into a
/// core's usual memory.
bool affordable(const Dissection& dissection, const StageGrid& stage, double width, double count) {
  const double cells = static_cast<double>(stage.lattice.global_count()) / stage.ranks.size();
  const double most_entries = room_for_factors(cells);
  const double most_operations = 1e7 * cells;
  const double entries = count * width * width * static_cast<double>(dissection.entries());
  double operations = 0;
  for (const Dissection::Front& front : dissection.fronts()) {
    const double size = width * static_cast<double>(front.nodes.size());
    operations += count * 2 * width * front.pivots * size * size;
  }
  return !stage.ranks.any(entries > most_entries || operations > most_operations);
}

}  // namespace

std::unique_ptr<ExactSolver> make_exact_solver(const StageGrid& stage,
                                               const StencilMatrix& jacobian, int width) {
  Lattice lattice = stage.lattice;
  std::vector<Index> offsets = stage.offsets;
  const std::optional<Repetition> repetition =
      Repetition::find(stage, jacobian, in_cells(stage, &StageRow::sound_crossing));
  if (repetition) {
    width *= repetition->mirrored ? 1 : 2;
    lattice = repetition->section();
    offsets = repetition->section_offsets(offsets);
  }
  constexpr double largest_front = 5000;
  if (width * Dissection::widest_cut(lattice, stage.reach) > largest_front) {
    return nullptr;
  }
  Dissection dissection(lattice, stage.reach, offsets);
  if (!affordable(dissection, stage, width, repetition ? repetition->modes() : 1)) {
    return nullptr;
  }
  if (repetition) {
    return make_repeating_solver(*repetition, dissection, stage.ranks, stage.count());
  }
  return std::make_unique<Multifrontal>(std::move(dissection), &stage.ranks);
}

}  // namespace poise
