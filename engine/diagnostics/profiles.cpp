#include "diagnostics/profiles.hpp"

#include "diagnostics/fields.hpp"
#include "hydro/totals.hpp"

namespace poise {
namespace {

/// What crosses each layer, and what would in a steady state: all the heat that enters below it.
void add_balance(const EnergyBudget& budget, const std::string& units,
                 std::vector<Series>& series) {
  const auto through = [&](std::size_t n) {
    return budget.convective[n] + budget.kinetic[n] + budget.conductive[n];
  };
  std::vector<double> whole;
  std::vector<double> supplied;
  double below = through(0);
  for (std::size_t n = 0; n < budget.heating.size(); ++n) {
    whole.push_back(0.5 * (through(n) + through(n + 1)));
    supplied.push_back(below + 0.5 * budget.heating[n]);
    below += budget.heating[n];
  }
  series.insert(series.end(), {{"profiles/total_luminosity", units, whole},
                               {"profiles/supplied_luminosity", units, supplied}});
}

/// A layer's own fluxes are the means of those through its two boundaries.
void add_budget(const Simulation& simulation, const SurveyView& survey,
                std::vector<Series>& series) {
  const LayerSet& layers = survey.layers();
  const Model& model = simulation.model();
  const EnergyBudget& budget = survey.budget();
  const int dimension = model.block.dimension;
  const std::string units = std::array{"erg/(cm^2 s)", "erg/(cm s)", "erg/s"}[dimension - 1];
  const auto over = [](std::vector<double> values, const std::vector<double>& divisors) {
    std::ranges::transform(values, divisors, values.begin(), std::divides());
    return values;
  };
  for (const auto& [name, through] :
       {std::pair{std::string("convective"), &budget.convective}, {"kinetic", &budget.kinetic}}) {
    std::vector<double> luminosity(layers.count());
    for (int n = 0; n < layers.count(); ++n) {
      luminosity[n] = 0.5 * ((*through)[n] + (*through)[n + 1]);
    }
    series.push_back(
        {"profiles/" + name + "_flux", "erg/(cm^2 s)", over(luminosity, layers.areas)});
    series.push_back({"profiles/" + name + "_luminosity", units, luminosity});
    series.push_back({"faces/" + name + "_luminosity", units, *through});
  }
  series.insert(
      series.end(),
      {{"profiles/heating", "erg/(cm^3 s)", over(budget.heating, layers.volumes)},
       {"profiles/energy_deviation", "erg/cm^3", model.layers.mean([&](const Index& cell) {
          return excess_energy(model, simulation.state(), cell);
        })},
       {"faces/mass_flow", std::array{"g/(cm^2 s)", "g/(cm s)", "g/s"}[dimension - 1],
        budget.mass_flow},
       {"faces/mean_flow_luminosity", units, budget.mean_flow},
       {"faces/conductive_luminosity", units, budget.conductive}});
  add_balance(budget, units, series);
}

/// The problem's background is in balance, so only what has been added to it enters.
std::vector<double> hydrostatic_departure(const Model& model, const Survey& survey) {
  enum { density, excess_density, excess_pressure, gravity, count };
  const auto means = survey.means(count, [](const SurveyRow& cells, std::span<const Out> values) {
    for (int i = 0; i < cells.count; ++i) {
      values[density][i] = cells.density(i);
      values[excess_density][i] = cells.deviation.density[i];
      values[excess_pressure][i] = cells.deviation.pressure[i];
      values[gravity][i] = -dot(vector_at(cells.background.gravity, i), vector_at(cells.up, i));
    }
  });
  const std::vector<double>& heights = survey.layers().heights;
  const BackgroundShift& shift = model.background.shift();
  const auto excess = [&](int variable, const std::vector<double>& drift, int n) {
    return means[variable][n] + (drift.empty() ? 0 : interpolate(shift.heights, drift, heights[n]));
  };
  std::vector<double> departure;
  for (int n = 0; n < survey.layers().count(); ++n) {
    const int below = std::max(n - 1, 0);
    const int above = std::min(n + 1, survey.layers().count() - 1);
    const double rise = excess(excess_pressure, shift.pressure, above) -
                        excess(excess_pressure, shift.pressure, below);
    const double g = means[gravity][n];
    const double force = (above > below ? rise / (heights[above] - heights[below]) : 0) +
                         g * excess(excess_density, shift.density, n);
    departure.push_back(g != 0 ? force / (g * means[density][n]) : std::nan(""));
  }
  return departure;
}

}  // namespace

Record measure_profiles(const Simulation& simulation, const SurveyView& survey) {
  const LayerSet& layers = survey.layers();
  const int dimension = simulation.model().block.dimension;
  Record record{
      {{"height", "cm", layers.heights},
       {"face_height", "cm", layers.face_heights},
       {"volume", volume_units(dimension), layers.volumes},
       {"area", volume_units(dimension - 1), layers.areas}},
      {{"profiles/buoyancy_frequency_squared", "1/s^2", survey.buoyancy_frequency_squared()},
       {"profiles/hydrostatic_departure", "1", hydrostatic_departure(simulation.model(), survey)}}};
  add_budget(simulation, survey, record.series);
  return record;
}

}  // namespace poise
