#include "sample.hpp"

namespace budgets {
namespace {

using poise::LayerSet;
using poise::Vec3;
using poise::vector_at;
using Profile = std::vector<double>;

/// Velocities are less the background's, w is the vertical one, and primes mark deviations.
enum Mean {
  density,
  excess_density,
  mass_flux,
  kinetic_energy,
  kinetic_flux,
  pressure_flux,
  pressure_work,
  gravity_work,
  force_work,
  heating,
  nuclear_heating,
  excess_pressure,
  enthalpy,  ///< rho h'
  enthalpy_flux,
  first_of_species
};
enum OfSpecies { amount, excess_amount, amount_flux, amount_source, of_species };

void fill_terms(const poise::SurveyRow& cells, const std::array<poise::CellValues, 3>& gradient,
                const poise::SourceRates& rates, const Profile& level_enthalpy,
                std::span<const poise::Out> values) {
  const auto rows = [&](const std::array<poise::CellValues, 3>& vector) {
    return std::array<poise::In, 3>{&vector[0][cells.offset], &vector[1][cells.offset],
                                    &vector[2][cells.offset]};
  };
  std::array<poise::Out, first_of_species> out{};
  std::copy_n(values.begin(), out.size(), out.begin());
  for (int i = 0; i < cells.count; ++i) {
    out[enthalpy][i] = level_enthalpy[cells.layer[i]];
  }
  poise::vectorized(cells.count, [cells, out, slope = rows(gradient), force = rows(rates.force),
                                  energy = &rates.energy[cells.offset]](int i) {
    const Vec3 u = vector_at(cells.deviation.velocity, i);
    const double w = dot(u, vector_at(cells.up, i));
    const double rho = cells.density(i);
    const double h =
        cells.enthalpy_deviation[i] + (cells.background_enthalpy[i] - out[enthalpy][i]);
    out[density][i] = rho;
    out[excess_density][i] = cells.deviation.density[i];
    out[mass_flux][i] = rho * w;
    out[kinetic_energy][i] = 0.5 * rho * dot(u, u);
    out[kinetic_flux][i] = 0.5 * rho * dot(u, u) * w;
    out[pressure_flux][i] = cells.deviation.pressure[i] * w;
    out[pressure_work][i] = -dot(u, vector_at(slope, i));
    out[gravity_work][i] =
        cells.deviation.density[i] * dot(u, vector_at(cells.background.gravity, i));
    out[force_work][i] = dot(u, vector_at(force, i));
    out[heating][i] = energy[i] - dot(cells.velocity(i), vector_at(force, i));
    out[nuclear_heating][i] = cells.nuclear_heating[i];
    out[excess_pressure][i] = cells.deviation.pressure[i];
    out[enthalpy][i] = rho * h;
    out[enthalpy_flux][i] = rho * w * h;
  });
  for (std::size_t s = 0; s < rates.species.size(); ++s) {
    std::array<poise::Out, of_species> own{};
    std::ranges::copy(values.subspan(first_of_species + s * of_species, of_species), own.begin());
    poise::vectorized(cells.count, [out, own, level = cells.background.species[s],
                                    excess = cells.deviation.species[s],
                                    source = &rates.species[s][cells.offset]](int i) {
      own[amount][i] = out[density][i] * (level[i] + excess[i]);
      own[excess_amount][i] = out[density][i] * excess[i] + out[excess_density][i] * level[i];
      own[amount_flux][i] = out[mass_flux][i] * (level[i] + excess[i]);
      own[amount_source][i] = source[i];
    });
  }
}

/// Through a boundary, of a flux per area.
double flow_at(const LayerSet& layers, const Profile& totals, int face) {
  const bool wall = (face == 0 && layers.ends[0] == LayerSet::End::wall) ||
                    (face == layers.count() && layers.ends[1] == LayerSet::End::wall);
  return wall ? 0 : at_face(layers, totals, face);
}

Profile times_area(const LayerSet& layers, Profile flux) {
  std::ranges::transform(flux, layers.areas, flux.begin(), std::multiplies());
  return flux;
}

/// Minus the divergence.
void converge(const LayerSet& layers, const Profile& flux, std::span<double> gain) {
  const Profile totals = times_area(layers, flux);
  for (int n = 0; n < layers.count(); ++n) {
    gain[n] = (flow_at(layers, totals, n) - flow_at(layers, totals, n + 1)) / layers.volumes[n];
  }
}

/// Its `sources` are what is dissipated.
void sample_field(const poise::Survey& survey, const Table& table, int budget) {
  const poise::Flow& flow = survey.flow();
  constexpr std::array terms{content, work, sources, transport};
  const auto means = survey.means(terms.size(), [&](const poise::SurveyRow& cells, auto values) {
    const magnetic::VectorRow field(flow, magnetic::field_name, cells);
    const magnetic::VectorRow force(flow, magnetic::force_name, cells);
    const poise::In heat = flow.field(magnetic::heating_name, magnetic::index_of(cells));
    for (int i = 0; i < cells.count; ++i) {
      const Vec3 poynting = cross(field[i], cross(cells.velocity(i), field[i]));
      values[0][i] = dot(field[i], field[i]) / (2 * magnetic::four_pi);
      values[1][i] = -dot(cells.velocity(i), force[i]);
      values[2][i] = -heat[i];
      values[3][i] = dot(poynting, vector_at(cells.up, i)) / magnetic::four_pi;
    }
  });
  for (std::size_t n = 0; n + 1 < terms.size(); ++n) {
    std::ranges::copy(means[n], table(budget, terms[n]).begin());
  }
  converge(survey.layers(), means.back(), table(budget, transport));
}

}  // namespace

double at_face(const LayerSet& layers, std::span<const double> values, int face) {
  if (face > 0 && face < layers.count()) {
    const Profile& heights = layers.heights;
    return std::lerp(
        values[face - 1], values[face],
        (layers.face_heights[face] - heights[face - 1]) / (heights[face] - heights[face - 1]));
  }
  return layers.ends[0] == LayerSet::End::periodic ? (values.front() + values.back()) / 2
         : face == 0                               ? values.front()
                                                   : values.back();
}

std::vector<double> sample(const poise::Survey& survey, int species) {
  const LayerSet& layers = survey.layers();
  poise::CellValues pressure;
  const Profile level_enthalpy = survey.means(1, [&](const poise::SurveyRow& cells, auto values) {
    std::copy_n(cells.background_enthalpy, cells.count, values[0]);
    pressure.insert(pressure.end(), cells.deviation.pressure,
                    cells.deviation.pressure + cells.count);
  })[0];
  const auto gradient = survey.gradient(pressure);
  const poise::SourceRates rates = survey.source_rates();
  const auto means = survey.means(first_of_species + species * of_species,
                                  [&](const poise::SurveyRow& cells, auto values) {
                                    fill_terms(cells, gradient, rates, level_enthalpy, values);
                                  });

  std::vector<double> values(Table::size(survey, species));
  const Table table(values, layers.count());
  const auto set = [&](int budget, Slot slot, std::span<const double> profile) {
    std::ranges::copy(profile, table(budget, slot).begin());
  };
  // What the fluctuations about a layer's mean carry.
  const auto carry = [&](int budget, const Profile& total, Profile flux) {
    for (int n = 0; n < layers.count(); ++n) {
      table(budget, specific)[n] = total[n] / means[density][n];
      flux[n] -= means[mass_flux][n] * table(budget, specific)[n];
    }
    converge(layers, flux, table(budget, transport));
  };
  set(table.mass(), content, means[excess_density]);
  set(table.mass(), specific, level_enthalpy);
  table(table.mass(), transport)[0] = flow_at(layers, times_area(layers, means[mass_flux]), 0);

  set(kinetic, content, means[kinetic_energy]);
  converge(layers, means[kinetic_flux], table(kinetic, transport));
  converge(layers, means[pressure_flux], table(kinetic, pressure_transport));
  set(kinetic, buoyancy, means[gravity_work]);
  set(kinetic, sources, means[force_work]);
  carry(heat, means[enthalpy], means[enthalpy_flux]);
  set(heat, sources, means[heating]);
  set(heat, burning, means[nuclear_heating]);
  for (int n = 0; n < layers.count(); ++n) {
    table(kinetic, dilatation)[n] = means[pressure_work][n] - table(kinetic, pressure_transport)[n];
    table(heat, content)[n] = means[enthalpy][n] - means[excess_pressure][n];
    table(heat, specific)[n] += level_enthalpy[n];
    table(heat, work)[n] = -means[pressure_work][n] - means[gravity_work][n];
  }
  for (int s = 0; s < species; ++s) {
    const int first = first_of_species + s * of_species;
    set(first_species + s, content, means[first + excess_amount]);
    carry(first_species + s, means[first + amount], means[first + amount_flux]);
    set(first_species + s, sources, means[first + amount_source]);
    set(first_species + s, burning, survey.burnt(s));
  }
  if (magnetic::present(survey.flow())) {
    sample_field(survey, table, first_species + species);
  }
  return values;
}

}  // namespace budgets
