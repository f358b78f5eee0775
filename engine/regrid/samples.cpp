#include "regrid/samples.hpp"

#include "hydro/mean_stratification.hpp"
#include "mesh/halo.hpp"

namespace poise {
namespace {

template <class Visit>
void for_each_cell(const Model& model, const Flow& flow, const Visit& visit) {
  for (int row = 0; row < flow.rows(); ++row) {
    const FlowRow cells = flow.row(row);
    for (Index cell = model.block.row_start(row); cell[0] < cells.count; ++cell[0]) {
      visit(cell, cells, cell[0]);
    }
  }
}

void fill_ghosts(const Mesh& mesh, PaddedFields& fields) {
  Halo(mesh, fields, {{sample::velocity, true}}, false).fill_with_fixed();
}

/// Each pass looks one cell further. The stability comes along in the mass's place.
void find_calm(const Model& model, const SamplePlaces& at, PaddedFields& fields) {
  const int count = at.values - sample::thermal;
  model.block.owned().for_each([&](const Index& cell) {
    for (int n = 0; n < count; ++n) {
      *fields(cell, at.calm(sample::thermal + n)) = *fields(cell, sample::thermal + n);
    }
    *fields(cell, at.mass()) = *fields(cell, at.stability());
  });
  for (int pass = 0; pass < 2; ++pass) {
    fill_ghosts(model.mesh, fields);
    const PaddedFields before = fields;
    model.block.owned().for_each([&](const Index& cell) {
      Index calmest = cell;
      for (int n = 0; n < 2 * at.dimension; ++n) {
        const Index other = shifted(cell, n / 2, n % 2 == 0 ? -1 : 1);
        calmest = *before(other, at.mass()) < 0.5 * *before(calmest, at.mass()) ? other : calmest;
      }
      for (int value = sample::thermal; value < at.values; ++value) {
        *fields(cell, at.calm(value)) = *before(calmest, at.calm(value));
      }
      *fields(cell, at.mass()) = *before(calmest, at.mass());
    });
  }
}

}  // namespace

void draw_slopes(PaddedFields& fields, const SamplePlaces& at, const Index& cell, int first,
                 int last, bool limited, double rounding) {
  double share = 1;
  for (int value = first; value < last; ++value) {
    const double here = *fields(cell, value);
    double reach = 0;
    double least = 0;
    double most = 0;
    for (int axis = 0; axis < at.dimension; ++axis) {
      const double behind = *fields(shifted(cell, axis, -1), value) - here;
      const double ahead = *fields(shifted(cell, axis, 1), value) - here;
      reach += 0.5 * std::abs(*fields(cell, at.slope(axis, value)) = 0.5 * (ahead - behind));
      least = std::min({least, behind, ahead});
      most = std::max({most, behind, ahead});
    }
    if (limited && reach > rounding) {
      share = std::min(share, std::min(most, -least) / reach);
    }
  }
  for (int value = first; value < last; ++value) {
    for (int axis = 0; axis < at.dimension; ++axis) {
      *fields(cell, at.slope(axis, value)) *= share;
    }
  }
}

FlowCharacter::FlowCharacter(const Model& model, const Flow& flow)
    : mixed(MeanStratification(model, flow).mixed()) {
  // A layer's mean pressure carries weight, and is no sound.
  std::vector<double> means(model.layers.count());
  for_each_cell(model, flow, [&](const Index& cell, const FlowRow& row, int i) {
    const int layer = model.layers.of(cell);
    means[layer] += row.volume[i] / model.layers.volumes()[layer] * row.deviation.pressure[i];
  });
  flow.sum(means);
  std::array<double, 2> energies{};  // in sound, and in motion
  std::array<double, 2> peaks{};     // of the Mach number, and of the cells crossed
  for_each_cell(model, flow, [&](const Index& cell, const FlowRow& row, int i) {
    const double excess = row.deviation.pressure[i] - means[model.layers.of(cell)];
    const double speed = norm(row.velocity(i));
    energies[0] += row.volume[i] * std::pow(excess / row.sound_speed[i], 2) / row.density(i);
    energies[1] += row.volume[i] * row.density(i) * speed * speed;
    peaks[0] = std::max(peaks[0], speed / row.sound_speed[i]);
    for (const auto& across : model.mesh.cells(cell).crossing) {
      peaks[1] = std::max(peaks[1], std::abs(dot(vector_at(across, i), row.velocity(i))));
    }
  });
  flow.sum(energies);
  flow.max(peaks);
  constexpr double most_mach = 0.3;
  constexpr double most_sound = 0.1;
  // In one dimension, all motion is sound.
  slow =
      model.block.dimension > 1 && peaks[0] < most_mach && energies[0] < most_sound * energies[1];
  crossing = peaks[1];
}

std::vector<std::vector<double>> FlowCharacter::mixed_away(const Model& model,
                                                           const Layers& earlier) const {
  const Layers& layers = model.layers;
  std::vector<std::vector<double>> sums(1 + model.layout.species,
                                        std::vector<double>(layers.count()));
  const std::optional<int> vertical = model.grid().vertical_axis();
  for (int n = 0; n < std::ssize(sums) && vertical; ++n) {
    const auto rise_to = [&](int side) {
      return layers.mean([&](const Index& cell) {
        const Index face = shifted(cell, *vertical, side);
        const int s = model.layout.carried + n - 1;
        const ReferenceValues<In>& here = model.reference(cell).values;
        const double per_heat =
            slow ? 1 : Expansion(here, cell[0]).per_heat / here.density[cell[0]];
        return n == 0 ? per_heat * (model.step(cell, face, *vertical).enthalpy +
                                    here.enthalpy_shift[cell[0]])
                      : model.reference(face, *vertical).scalars[s][face[0]] -
                            model.reference(cell).scalars[s][cell[0]];
      });
    };
    const std::vector<double> down = rise_to(0);
    const std::vector<double> up = rise_to(1);
    double below = 0;
    for (int layer = 0; layer < layers.count(); ++layer) {
      double share = interpolate(earlier.heights(), mixed, layers.heights()[layer]);
      // What gradient is left where most has gone is the flow's own, and has lost the background's
      // fine steps. Only a slow flow's buoyancy needs the exact share.
      share = n == 0 && slow ? share : std::clamp(2 * share - 0.5, 0.0, 1.0);
      sums[n][layer] = below - share * down[layer];
      below = sums[n][layer] + share * up[layer];
    }
  }
  return sums;
}

PaddedFields take_samples(const Model& model, const Flow& flow, const FlowCharacter& character,
                          const SamplePlaces& at) {
  PaddedFields fields(model.block, at.count());
  const auto gone = character.mixed_away(model, model.layers);
  for_each_cell(model, flow, [&](const Index& cell, const FlowRow& row, int i) {
    const auto field = [&](int place) -> double& { return *fields(cell, place); };
    const int layer = model.layers.of(cell);
    const Expansion gas(model.reference(cell).values, i);
    field(sample::pressure) = row.deviation.pressure[i] / row.background.density[i];
    for (int d = 0; d < row.dimension; ++d) {
      field(sample::velocity + d) = row.deviation.velocity[d][i];
    }
    field(sample::thermal) =
        character.slow
            ? (row.deviation.pressure[i] / gas.stiffness - row.deviation.density[i]) /
                      gas.per_heat +
                  gone[0][layer]
            : std::expm1(-gone[0][layer]) +
                  std::exp(-gone[0][layer]) * row.deviation.density[i] / row.background.density[i];
    for (int s = 0; s < model.layout.species; ++s) {
      field(sample::first_species + s) = row.deviation.species[s][i] + gone[1 + s][layer];
    }
    field(at.stability()) = std::max(row.background.buoyancy_frequency_squared[i], 0.0);
    field(at.mixed()) = character.mixed[layer];
  });
  find_calm(model, at, fields);
  for_each_cell(model, flow, [&](const Index& cell, const FlowRow& row, int i) {
    *fields(cell, at.mass()) = row.volume[i] * row.density(i);
    for (int value = 0; value <= sample::thermal; ++value) {
      draw_slopes(fields, at, cell, value, value + 1, !character.slow || value == sample::thermal,
                  0);
    }
    draw_slopes(fields, at, cell, sample::first_species, at.values, true, 1e-14);
  });
  return fields;
}

}  // namespace poise
