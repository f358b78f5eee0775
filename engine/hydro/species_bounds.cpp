#include "hydro/species_bounds.hpp"

#include <limits>

namespace poise {
namespace {

/// For each species, minus its least value and then its largest.
std::vector<double> extremes_of(const Model& model, In state) {
  const Layout& layout = model.layout;
  Rows places(model.block, std::size_t{2} * layout.species);
  for (int n = 0; n < 2 * layout.species; ++n) {
    std::fill_n(places[n], layout.width, std::numeric_limits<double>::lowest());
  }
  for (int row = 0; row < layout.rows; ++row) {
    const ReferenceRow reference = model.reference(model.block.row_start(row));
    for (int s = 0; s < layout.species; ++s) {
      vectorized(layout.width, [density = reference->density, excess = state + layout.at(row, 0),
                                background = reference.scalars[layout.carried + s],
                                species = state + layout.at(row, layout.stiff_fields() + s),
                                below = places[2 * s], above = places[2 * s + 1]](int i) {
        const double value = background[i] + species[i] / (density[i] + excess[i]);
        below[i] = greater(below[i], -value);
        above[i] = greater(above[i], value);
      });
    }
  }
  std::vector<double> extremes(std::size_t{2} * layout.species);
  for (int n = 0; n < 2 * layout.species; ++n) {
    extremes[n] = *std::max_element(places[n], places[n] + layout.width);
  }
  model.mesh.ranks.max(extremes);
  return extremes;
}

/// The first `count` cells of the rows in some of this rank's rings. Each layer of them is a group,
/// together with that on the other `ranks`.
class Groups {
 public:
  Groups(const Model& model, std::array<int, 2> rings, int count, const Communicator& ranks,
         const std::vector<double>& extremes, Out state)
      : model_(&model),
        rings_(rings),
        count_(count),
        width_(round_up(count)),
        ranks_(&ranks),
        extremes_(&extremes),
        state_(state) {}

  /// Draws all species towards their means by one factor (Zhang and Shu 2010, J. Comput. Phys. 229,
  /// 3091), which leaves the group's spectrum as short as it is.
  void shrink() const {
    const int species = model_->layout.species;
    AlignedDoubles means = totals(rings_);
    ranks_->sum(means);
    AlignedDoubles excess(width_);
    for (int s = 0; s < species; ++s) {
      const Out mean = &means[at(s)];
      vectorized(count_, [=, mass = &means[at(species)]](int i) { mean[i] /= mass[i]; });
      for_cells(rings_, s, [=, range = range_of(s), excess = excess.data()](const Cell& cell) {
        const double middle = mean[cell.i];
        const double away = cell.fraction() - middle;
        const double room =
            greater(away > 0 ? range.most - middle : middle - range.least, 0) + range.rounding;
        excess[cell.i] = greater(excess[cell.i], 1 - room / greater(std::abs(away), room));
      });
    }
    ranks_->max(excess);
    for (int s = 0; s < species && std::ranges::max(excess) > 0; ++s) {
      for_cells(rings_, s, [mean = &means[at(s)], excess = excess.data()](const Cell& cell) {
        *cell.amount -= excess[cell.i] * cell.density * (cell.fraction() - mean[cell.i]);
      });
    }
  }

  /// Shrinking would smear a small blob over a whole layer. This cuts off what is out of bounds,
  /// and makes up for it in proportion to the distance from the bound. The main mass fraction
  /// takes up the others' changes. Returns whether that may have left it out of bounds.
  [[nodiscard]] bool clip() const {
    const int species = model_->layout.species;
    // Of each species: the totals, then the mass; then what clipping adds.
    AlignedDoubles sums = totals(rings_);
    sums.resize(at(2 * species + 1));
    for (int s = 0; s < species; ++s) {
      for_clipped(s, [added = &sums[at(species + 1 + s)]](const Cell& cell, double change) {
        added[cell.i] += cell.volume * change;
      });
    }
    ranks_->sum(sums);
    const std::optional<int> main = main_fraction(sums);
    bool partnered = false;
    for (int s = 0; s < species; ++s) {
      const In added = &sums[at(species + 1 + s)];
      const bool clips = std::any_of(added, added + count_, [](double x) { return x != 0; });
      if (clips && s != main) {
        make_up(s, &sums[at(s)], &sums[at(species)], added, is_fraction(s) ? main : std::nullopt);
      }
      partnered = partnered || (clips && is_fraction(s));
    }
    return partnered;
  }

 private:
  struct Cell {
    int i;
    double volume;
    double density;
    double background;
    Out amount;  ///< the density times the deviation

    [[nodiscard]] double fraction() const { return background + *amount / density; }
  };
  struct Range {
    double least;
    double most;
    /// A species that is uniform but for rounding must not hold the others back.
    double rounding;
  };

  [[nodiscard]] std::size_t at(int row) const { return std::size_t{1} * row * width_; }
  [[nodiscard]] Range range_of(int s) const {
    const double least = -(*extremes_)[std::size_t{2} * s];
    const double most = (*extremes_)[std::size_t{2} * s + 1];
    return {least, most, 1e-13 * greater(std::abs(least), std::abs(most)) + 1e-100};
  }
  [[nodiscard]] bool is_fraction(int s) const {
    return model_->particles[model_->layout.carried + s].ions > 0;
  }
  /// The mass fraction that the groups have most of, beyond its least value.
  [[nodiscard]] std::optional<int> main_fraction(const AlignedDoubles& sums) const {
    const auto all = [&](int row) {
      return std::accumulate(&sums[at(row)], &sums[at(row + 1)], 0.0);
    };
    const int species = model_->layout.species;
    const auto spare = [&](int s) { return all(s) - range_of(s).least * all(species); };
    std::optional<int> found;
    for (int s = 0; s < species; ++s) {
      found = is_fraction(s) && (!found || spare(s) > spare(*found)) ? s : found;
    }
    return found;
  }

  template <class Body>
  void for_cells(std::array<int, 2> rings, int s, const Body& body) const {
    const Layout& layout = model_->layout;
    const Block& block = model_->block;
    for (int ring = rings[0]; ring < rings[1]; ++ring) {
      const ReferenceRow reference = model_->reference({0, ring, 0});
      with_widest_vectors([&, density = reference->density,
                           volume = model_->mesh.cells({0, ring, 0}).volume,
                           background = reference.scalars[layout.carried + s]] {
        for (int k = 0; k < block.cells[block.dimension - 1]; ++k) {
          const int row = block.row(block.dimension == 3 ? Index{0, ring, k} : Index{0, k, 0});
          each(count_, [=, excess = state_ + layout.at(row, 0),
                        amount = state_ + layout.at(row, layout.stiff_fields() + s)](int i) {
            body(Cell{i, volume[i], density[i] + excess[i], background[i], amount + i});
          });
        }
      });
    }
  }

  /// On this rank: the mass of each species, and then that of all.
  [[nodiscard]] AlignedDoubles totals(std::array<int, 2> rings) const {
    const int species = model_->layout.species;
    AlignedDoubles sums(at(species + 1));
    for (int s = 0; s < species; ++s) {
      for_cells(rings, s,
                [sum = &sums[at(s)], mass = &sums[at(species)],
                 first = s == 0 ? 1.0 : 0.0](const Cell& cell) {
                  sum[cell.i] += cell.volume * (*cell.amount + cell.density * cell.background);
                  mass[cell.i] += first * cell.volume * cell.density;
                });
    }
    return sums;
  }

  /// Calls `body(cell, what clipping adds to its amount)`. A ring beside a pole is only shifted
  /// until its mean is within bounds, since its filter would never remove the short waves of a cut.
  template <class Body>
  void for_clipped(int s, const Body& body) const {
    const auto cut = [range = range_of(s)](double value) {
      return greater(range.least - range.rounding - value, 0) -
             greater(value - range.most - range.rounding, 0);
    };
    for (int ring = rings_[0]; ring < rings_[1]; ++ring) {
      if (model_->mesh.rings.whole(model_->block.offset[Rings::across] + ring)) {
        for_cells({ring, ring + 1}, s,
                  [=](const Cell& cell) { body(cell, cell.density * cut(cell.fraction())); });
        continue;
      }
      const AlignedDoubles sums = totals({ring, ring + 1});
      for_cells(
          {ring, ring + 1}, s,
          [=, sum = &sums[at(s)], mass = &sums[at(model_->layout.species)]](const Cell& cell) {
            body(cell, cell.density * cut(sum[cell.i] / mass[cell.i]));
          });
    }
  }

  /// Clips a species, and restores its totals. `partner` gets the opposite changes.
  void make_up(int s, In total, In mass, In added, std::optional<int> partner) const {
    const Range range = range_of(s);
    AlignedDoubles bounds(width_);
    AlignedDoubles shares(width_);
    for (int i = 0; i < count_; ++i) {
      const double mean = total[i] / mass[i];
      bounds[i] = added[i] > 0 ? std::min(range.least, mean) - range.rounding
                               : std::max(range.most, mean) + range.rounding;
      shares[i] = added[i] / (added[i] + mass[i] * (mean - bounds[i]));
    }
    for_clipped(s, [bound = bounds.data(), share = shares.data(), paired = partner ? 1.0 : 0.0,
                    apart = std::ptrdiff_t{partner.value_or(s) - s} * model_->layout.width](
                       const Cell& cell, double cut) {
      const double change =
          cut - share[cell.i] * (cut + cell.density * (cell.fraction() - bound[cell.i]));
      cell.amount[apart] -= paired * change;
      *cell.amount += change;
    });
  }

  const Model* model_;
  std::array<int, 2> rings_;
  int count_;
  int width_;
  const Communicator* ranks_;
  const std::vector<double>* extremes_;
  Out state_;
};

/// If not, they have no bounds.
bool only_flow_moves_species(const Equations& equations) {
  return std::ranges::none_of(equations.sources,
                              [](const auto& source) { return source->changes_species(); }) &&
         std::ranges::none_of(equations.physics, [](const auto& physics) {
           return physics->traits().changes_species;
         });
}

}  // namespace

void bound_species(const Model& model, In bounding, Out state) {
  const Rings& rings = model.mesh.rings;
  const bool inner = !model.inner.empty() && only_flow_moves_species(model.equations);
  if ((rings.filtered.empty() && !inner) || model.layout.species == 0 ||
      !model.equations.reconstruction->bounds_species()) {
    return;
  }
  const std::vector<double> extremes = extremes_of(model, bounding);
  // Within a step, what the inner layers overshoot reaches their neighbours.
  const int count =
      std::clamp(static_cast<int>(model.inner.degrees.size()) + 2 - model.block.offset[0], 0,
                 model.block.size[0]);
  const Groups layers(model, {0, model.turning.rings()}, count, model.inner.ranks, extremes, state);
  const bool may_overshoot = inner && count > 0 && layers.clip();
  const Communicator alone;
  for (int ring = 0; ring < model.block.size[Rings::across]; ++ring) {
    if (!rings.whole(model.block.offset[Rings::across] + ring)) {
      Groups(model, {ring, ring + 1}, model.layout.width, alone, extremes, state).shrink();
    }
  }
  if (may_overshoot) {
    layers.shrink();
  }
}

}  // namespace poise
