#include "regrid/remap.hpp"

#include "hydro/field_energy.hpp"
#include "hydro/initial_state.hpp"
#include "hydro/totals.hpp"
#include "regrid/field_remap.hpp"

namespace poise {
namespace {

/// For each species, minus its least value and its largest, in the flow and the new background.
std::vector<double> species_bounds(const Flow& flow, const Model& to) {
  std::vector<double> bounds(std::size_t{2} * to.layout.species,
                             std::numeric_limits<double>::lowest());
  const auto include = [&](std::size_t s, double value) {
    bounds[2 * s] = std::max(bounds[2 * s], -value);
    bounds[2 * s + 1] = std::max(bounds[2 * s + 1], value);
  };
  for (int s = 0; s < to.layout.species; ++s) {
    flow.for_each_cell([&](const FlowRow& row, int i) {
      include(s, row.background.species[s][i] + row.deviation.species[s][i]);
    });
    to.block.owned().for_each([&](const Index& cell) {
      include(s, to.reference(cell).scalars[to.layout.carried + s][cell[0]]);
    });
  }
  flow.max(bounds);
  return bounds;
}

class Interpolator {
 public:
  Interpolator(const Model& from, const Flow& flow, const FlowCharacter& character, const Model& to)
      : to_(&to),
        character_(&character),
        at_{sample::first_species + to.layout.species, from.block.axes},
        overlaps_(from.block, take_samples(from, flow, character, at_), to.mesh),
        gone_(character.mixed_away(to, from.layers)),
        bounds_(species_bounds(flow, to)),
        unrest_(from.block.axes < to.block.axes && to.equations.problem->noise() > 0 ? 0.01 : 0) {}

  /// In a local cell.
  [[nodiscard]] Perturbation deviation(const Index& cell) const {
    const int i = cell[0];
    const ReferenceRow reference = to_->reference(cell);
    const int layer = to_->layers.of(cell);
    const std::vector<double> mean = mean_over(cell);
    const Expansion gas(reference.values, i);
    Perturbation found;
    found.pressure = mean[sample::pressure] * reference->density[i];
    const double noise = unrest_ * random_value(to_->equations.conditions.seed,
                                                to_->block.number(to_->block.global(cell)));
    found.velocity =
        (1 + noise) * overlaps_.turned(cell, {mean[sample::velocity], mean[sample::velocity + 1],
                                              mean[sample::velocity + 2]});
    found.density =
        character_->slow
            ? found.pressure / gas.stiffness -
                  gas.per_heat * (mean[sample::thermal] - gone_[0][layer])
            : (std::expm1(gone_[0][layer]) + std::exp(gone_[0][layer]) * mean[sample::thermal]) *
                  reference->density[i];
    found.species.resize(to_->layout.carried);
    double share = 1;
    for (std::size_t s = 0; s < bounds_.size() / 2; ++s) {
      const double excess = mean[sample::first_species + s] - gone_[1 + s][layer];
      const double background = reference.scalars[to_->layout.carried + s][i];
      const double room =
          excess > 0 ? bounds_[2 * s + 1] - background : bounds_[2 * s] + background;
      constexpr double rounding = 1e-14;
      share = std::abs(excess) > room + rounding ? std::min(share, room / std::abs(excess)) : share;
      found.species.push_back(excess);
    }
    for (double& excess : found.species) {
      excess *= share;
    }
    return found;
  }

 private:
  /// The heat of a stable cell is a small displacement of its gas. In a cell that is far less
  /// stable, as where the edge of a zone has moved, it would drive a fast flow. So such a cell
  /// takes only as much as has the same energy.
  [[nodiscard]] double share_of_buoyancy(In old, const Index& cell) const {
    const auto stiffness = [&](double stability) {
      return std::max(stability, 0.0) * (1 - old[at_.mixed()]) + std::pow(character_->crossing, 2);
    };
    const double here = stiffness(to_->balance(cell).buoyancy_frequency_squared[cell[0]]);
    return character_->slow ? std::min(2 * std::sqrt(here / stiffness(old[at_.stability()])), 1.0)
                            : 1;
  }

  [[nodiscard]] std::vector<double> mean_over(const Index& cell) const {
    std::vector<double> sums(at_.values);
    double mass = 0;
    overlaps_.for_each(cell, at_.mass(), [&](In old, double weight, const Vec3& middle) {
      const double share = share_of_buoyancy(old, cell);
      for (int value = 0; value < at_.values; ++value) {
        const double here = at_.value_at(old, value, middle);
        sums[value] +=
            weight *
            (value < sample::thermal ? here : std::lerp(old[at_.calm(value)], here, share));
      }
      mass += weight;
    });
    for (double& sum : sums) {
      sum /= mass;
    }
    return sums;
  }

  const Model* to_;
  const FlowCharacter* character_;
  SamplePlaces at_;
  Overlaps overlaps_;
  std::vector<std::vector<double>> gone_;
  std::vector<double> bounds_;
  double unrest_;  ///< relative noise in the velocity, which breaks an earlier run's symmetry
};

/// Where a species can best take up a small amount: where it has changed already, and is far from
/// its extremes. Mass fractions share one pattern, so that they still sum to one.
std::vector<double> room_for_species(const Model& model, In state, int species) {
  const Layout& layout = model.layout;
  const auto is_fraction = [&](int s) { return model.particles[layout.carried + s].ions > 0; };
  std::vector<double> room(model.block.count());
  for (int s = 0; s < layout.species; ++s) {
    if (s != species && !(is_fraction(s) && is_fraction(species))) {
      continue;
    }
    const auto for_cells = [&](const auto& visit) {
      std::size_t n = 0;
      model.block.owned().for_each([&](const Index& cell) {
        const In row = state + layout.at(model.block.row(cell), 0) + cell[0];
        const double density = model.reference(cell)->density[cell[0]] + *row;
        const double excess = row[layout.at(0, layout.stiff_fields() + s)] / density;
        visit(room[n++], density, excess,
              model.reference(cell).scalars[layout.carried + s][cell[0]] + excess);
      });
    };
    std::array extremes{-HUGE_VAL, -HUGE_VAL};
    for_cells([&](double /*sum*/, double /*density*/, double /*excess*/, double value) {
      extremes = {std::max(extremes[0], -value), std::max(extremes[1], value)};
    });
    model.mesh.ranks.max(extremes);
    for_cells([&](double& sum, double density, double excess, double value) {
      const double margin = std::min(extremes[0] + value, extremes[1] - value);
      sum += density * (std::min(std::abs(excess), margin) + 1e-9 * std::abs(excess) + 1e-30);
    });
  }
  return room;
}

}  // namespace

double volume_of(const Model& model) {
  return std::accumulate(model.layers.volumes().begin(), model.layers.volumes().end(), 0.0);
}

void remap(const Model& from, const Flow& flow, const FlowCharacter& character, const Model& to,
           Out state) {
  const Interpolator interpolator(from, flow, character, to);
  const FieldRemap fields(from, flow, to,
                          {to.fields.evolving().begin(), to.fields.evolving().end()});
  fill_state(
      to,
      [&](const Index& cell) {
        const Site site = to.mesh.geometry.site(to.block.global(cell));
        return CellState{interpolator.deviation(cell), fields.at(cell, initial_fields(to, site))};
      },
      state);
}

std::vector<double> gas_totals(const Model& model, In state) {
  std::vector<double> gas(state, state + model.layout.size());
  FieldEnergy(model).add_to_heat(gas.data(), -1);
  return excess_totals(model, gas.data());
}

void match_totals(const Model& from, const std::vector<double>& before, const Model& to,
                  Out state) {
  const Layout& layout = to.layout;
  const double growth = volume_of(to) / volume_of(from);
  std::vector<double> pattern(layout.size());
  // Adds as much of `shape(cell)` to a field as gives a total the value that it had.
  const auto match = [&](int index, double wanted, int field, const auto& shape) {
    std::ranges::fill(pattern, 0.0);
    to.block.owned().for_each([&](const Index& cell) {
      pattern[layout.at(to.block.row(cell), field) + cell[0]] = shape(cell);
    });
    const double unit = excess_totals(to, pattern.data())[index];
    const double lack = growth * wanted - gas_totals(to, state)[index];
    for (std::size_t at = 0; at < pattern.size() && unit != 0; ++at) {
      state[at] += lack / unit * pattern[at];
    }
  };
  const auto density = [&](const Index& cell) { return to.reference(cell)->density[cell[0]]; };

  // Mass comes as a compression, and energy as heat.
  match(total::mass, before[total::mass], Layout::density, [&](const Index& cell) {
    return density(cell) / Expansion(to.reference(cell).values, cell[0]).stiffness;
  });
  std::vector<std::vector<double>> weights(layout.species);
  for (int s = 0; s < layout.species; ++s) {
    weights[s] = room_for_species(to, state, s);
  }
  for (int s = 0; s < layout.species; ++s) {
    match(total::first_scalar + layout.carried + s,
          before[total::first_scalar + from.layout.carried + s], layout.stiff_fields() + s,
          [&](const Index& cell) {
            return weights[s][std::size_t{1} * to.block.row(cell) * layout.width + cell[0]];
          });
  }
  match(total::energy, before[total::energy], layout.heat(), density);
}

}  // namespace poise
