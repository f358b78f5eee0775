// Cells of one colour are probed together. Along an axis on which the operator repeats, different
// colours and unknowns go through the same product too, in slots that are a stencil's width apart.
#include "solver/probe.hpp"

#include <algorithm>

#include "solver/colouring.hpp"

namespace poise {
namespace {

Index without(Index index, std::span<const int> axes) {
  for (const int axis : axes) {
    index[axis] = 0;
  }
  return index;
}

Lattice flattened(Lattice lattice, std::span<const int> axes) {
  for (const int axis : axes) {
    lattice.cells[axis] = lattice.size[axis] = 1;
    lattice.offset[axis] = 0;
  }
  return lattice;
}

/// The cells along the first axis in which seeds may lie, so that their far responses miss them.
int room_for_slots(const Lattice& lattice, const Section& section) {
  const int length = lattice.cells[section.axes[0]];
  const int far = section.far % length;
  return far == 0 ? length : std::min(far, length - far);
}

std::vector<Index> offsets_of(const StageGrid& stage, const Section& section) {
  std::vector<Index> offsets = stage.offsets;
  for (std::size_t n = 0; n < stage.offsets.size() && section.far != 0; ++n) {
    const int axis = section.axes[0];
    const int length = stage.lattice.cells[axis];
    Index far = stage.offsets[n];
    far[axis] = (far[axis] + section.far + length) % length;
    far[axis] -= 2 * far[axis] > length ? length : 0;
    if (std::ranges::count(offsets, far) == 0) {
      offsets.push_back(far);
    }
  }
  return offsets;
}

class Prober {
 public:
  Prober(const StageGrid& stage, const Section& section)
      : stage_(&stage),
        axes_(section.axes),
        start_(section.start),
        offsets_(offsets_of(stage, section)),
        section_(flattened(stage.lattice, axes_)),
        spacing_(2 * stage.reach + 1),
        slots_(axes_.empty() ? 1 : std::max(room_for_slots(stage.lattice, section) / spacing_, 1)),
        seed_(stage.lattice.count() * stage.count()),
        response_(seed_.size()) {
    std::vector<Index> within = stage.offsets;
    std::erase_if(within, [&](const Index& offset) { return without(offset, axes_) != offset; });
    const Colouring colouring(section_, within);
    colour_count_ = colouring.count;
    for (const Index& offset : offsets_) {
      std::vector<int>& colours = colours_.emplace_back();
      section_.owned().for_each([&](const Index& cell) {
        const auto other = section_.neighbour(section_.global(cell), without(offset, axes_));
        colours.push_back(other ? colouring(*other) : -1);
      });
    }
  }

  /// The terms of so many columns from the `first`, by column, offset and row.
  [[nodiscard]] std::vector<Coupling> run(const Product& product, int first, int columns) {
    const int count = stage_->count();
    const std::size_t offsets = offsets_.size();
    std::vector<Coupling> terms;
    for (int column = first; column < first + columns; ++column) {
      for (const Index& offset : offsets_) {
        for (int row = 0; row < count; ++row) {
          terms.push_back({row, column, offset, CellValues(section_.count())});
        }
      }
    }
    const std::size_t width = stage_->lattice.size[0];
    for (int done = 0; done < colour_count_ * columns; done += slots_) {
      std::ranges::fill(seed_, 0.0);
      for_each_reached(0, done, columns, [&](std::size_t /*place*/, std::size_t at, int column) {
        seed_[at + (first + column) * width] = 1;
      });
      product(seed_.data(), response_.data());
      for (std::size_t n = 0; n < offsets; ++n) {
        for_each_reached(n, done, columns, [&](std::size_t place, std::size_t at, int column) {
          for (int row = 0; row < count; ++row) {
            terms[(column * offsets + n) * count + row].values[place] = response_[at + row * width];
          }
        });
      }
    }
    return terms;
  }

 private:
  /// Calls `visit(place in the section, place of its first unknown in a vector, column)` for this
  /// rank's cells that have a seed at the offset number `n`, once so many probes are `done`.
  template <class Visit>
  void for_each_reached(std::size_t n, int done, int columns, const Visit& visit) const {
    const Lattice& lattice = stage_->lattice;
    const Index& offset = offsets_[n];
    section_.owned().for_each([&](const Index& flat) {
      const std::size_t place = section_.position(flat);
      for (int column = 0; column < columns && colours_[n][place] >= 0; ++column) {
        const int slot = colours_[n][place] * columns + column - done;
        if (slot < 0 || slot >= slots_) {
          continue;
        }
        Index cell = flat;
        for (const int axis : axes_) {
          const int length = lattice.cells[axis];
          const int seed = axis == axes_[0] ? start_ + slot * spacing_ : 0;
          cell[axis] = (seed + length - offset[axis]) % length - lattice.offset[axis];
        }
        if (lattice.owned().contains(cell)) {
          const std::size_t row = lattice.row(cell);
          visit(place, row * stage_->count() * lattice.size[0] + cell[0], column);
        }
      }
    });
  }

  const StageGrid* stage_;
  std::span<const int> axes_;
  int start_;
  std::vector<Index> offsets_;
  Lattice section_;
  int spacing_;
  int slots_;
  int colour_count_ = 0;
  /// For each offset and place, the colour that it leads to; -1 beyond the grid.
  std::vector<std::vector<int>> colours_;
  std::vector<double> seed_;
  std::vector<double> response_;
};

}  // namespace

void probe(const StageGrid& stage, const Product& product, const Section& section,
           const std::function<void(std::vector<Coupling>&)>& take) {
  const std::span<const int> axes = section.axes;
  const Lattice& lattice = stage.lattice;
  const auto cannot_repeat = [&](int axis) {
    return axis < 0 || axis > 2 || (axis < lattice.dimension && !lattice.periodic[axis]);
  };
  if (std::ranges::any_of(axes, cannot_repeat) || section.start < 0 ||
      (!axes.empty() && lattice.ranks[axes[0]] > 1)) {
    throw std::invalid_argument("a section needs periodic axes, with the first whole on each rank");
  }
  Prober prober(stage, section);
  const int columns = axes.empty() ? 1 : stage.count();
  for (int first = 0; first < stage.count(); first += columns) {
    std::vector<Coupling> terms = prober.run(product, first, columns);
    take(terms);
  }
}

}  // namespace poise
