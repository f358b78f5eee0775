#include "hydro/ring_bounds.hpp"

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

void bound_ring(const Model& model, int ring, const std::vector<double>& extremes, Out state) {
  const Layout& layout = model.layout;
  const ReferenceRow reference = model.reference({0, ring, 0});
  Rows work(model.block, std::size_t{2} + layout.species);
  const Out mass = work[layout.species];
  const Out share = work[layout.species + 1];
  // Calls `body(i, density, species, mean)` for one species in all cells.
  const auto for_cells = [&](int s, const auto& body) {
    for (int k = 0; k < model.mesh.rings.length; ++k) {
      const int row = model.block.row({0, ring, k});
      vectorized(layout.width,
                 [body, density = reference->density, excess = state + layout.at(row, 0),
                  species = state + layout.at(row, layout.stiff_fields() + s),
                  mean = work[s]](int i) { body(i, density[i] + excess[i], species[i], mean[i]); });
    }
  };
  for_cells(
      0, [=](int i, double density, double /*species*/, double /*mean*/) { mass[i] += density; });
  std::fill_n(share, layout.width, 1.0);
  for (int s = 0; s < layout.species; ++s) {
    for_cells(s,
              [](int /*i*/, double /*density*/, double species, double& sum) { sum += species; });
    vectorized(layout.width, [=, mean = work[s]](int i) { mean[i] /= mass[i]; });
    const double least = -extremes[std::size_t{2} * s];
    const double most = extremes[std::size_t{2} * s + 1];
    // A species that is uniform but for rounding must not hold the others back.
    const double rounding = 1e-13 * greater(std::abs(least), std::abs(most)) + 1e-100;
    for_cells(s, [=, background = reference.scalars[layout.carried + s]](
                     int i, double density, double species, double mean) {
      const double away = species / density - mean;
      const double middle = background[i] + mean;
      const double room = greater(away > 0 ? most - middle : middle - least, 0) + rounding;
      share[i] = lesser(share[i], room / greater(std::abs(away), room));
    });
  }
  for (int s = 0; s < layout.species; ++s) {
    for_cells(s, [=](int i, double density, double& species, double mean) {
      species -= (1 - share[i]) * (species - density * mean);
    });
  }
}

}  // namespace

void bound_rings(const Model& model, In bounding, Out state) {
  const Rings& rings = model.mesh.rings;
  if (rings.filtered.empty() || model.layout.species == 0 ||
      !model.equations.reconstruction->bounds_species()) {
    return;
  }
  const std::vector<double> extremes = extremes_of(model, bounding);
  for (int ring = 0; ring < model.block.size[Rings::across]; ++ring) {
    if (!rings.whole(model.block.offset[Rings::across] + ring)) {
      bound_ring(model, ring, extremes, state);
    }
  }
}

}  // namespace poise
