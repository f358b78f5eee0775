#include "diagnostics/species_range.hpp"

#include <algorithm>
#include <limits>
#include <sstream>

namespace poise {
namespace {

/// Of the allowed range. An implicit stage keeps bounds only to its tolerance.
constexpr double slack = 2e-3;
constexpr int most_warnings = 4;

std::vector<double> extremes_of(const Flow& flow, std::size_t species) {
  std::vector<double> extremes(2 * species);
  // Each place along the rows keeps its own extremes, since not every compiler vectorises a search.
  std::vector<std::vector<double>> places(extremes.size());
  for (int row = 0; row < flow.rows() && species > 0; ++row) {
    const FlowRow cells = flow.row(row);
    for (std::vector<double>& values : places) {
      values.resize(cells.count, std::numeric_limits<double>::lowest());
    }
    for (std::size_t s = 0; s < species; ++s) {
      vectorized(cells.count,
                 [background = cells.background.species[s], deviation = cells.deviation.species[s],
                  below = places[2 * s].data(), above = places[2 * s + 1].data()](int i) {
                   below[i] = greater(below[i], -(background[i] + deviation[i]));
                   above[i] = greater(above[i], background[i] + deviation[i]);
                 });
    }
  }
  std::ranges::transform(places, extremes.begin(),
                         [](const auto& values) { return std::ranges::max(values); });
  flow.max(extremes);
  return extremes;
}

}  // namespace

Figures SpeciesRange::measure(const Model& model, const Flow& flow, const Host& host) {
  const std::vector<Species>& species = model.background.species();
  const std::vector<double> extremes = extremes_of(flow, species.size());
  first_ = first_.size() == extremes.size() ? first_ : extremes;
  warned_.resize(species.size());
  const bool made =
      std::ranges::any_of(model.equations.sources,
                          [](const auto& source) { return source->changes_species(); }) ||
      std::ranges::any_of(model.equations.physics,
                          [](const auto& one) { return one->traits().changes_species; });
  Figures figures;
  for (std::size_t s = 0; s < species.size(); ++s) {
    const double least = -extremes[2 * s];
    const double most = extremes[2 * s + 1];
    figures.emplace_back("min_" + species[s].name, least);
    figures.emplace_back("max_" + species[s].name, most);

    // A tracer is bound by the values that it began with, unless others flow in or are made.
    const bool fraction = species[s].mass_number > 0;
    const double lower = fraction ? 0 : -first_[2 * s];
    const double upper = fraction ? 1 : first_[2 * s + 1];
    const double room = slack * (upper - lower) + 1e-12 * std::abs(upper);
    if (!warned_[s] && (fraction || (model.mesh.geometry.closed() && !made)) &&
        (least < lower - room || most > upper + room)) {
      warned_[s] = true;
      std::ostringstream message;
      message.precision(4);
      message << "the " << (fraction ? "mass fraction " : "tracer ") << species[s].name
              << " has left its bounds of " << lower << " and " << upper << ": at " << flow.time()
              << " s it runs from " << least << " to " << most << ". "
              << (model.equations.reconstruction->bounds_species()
                      ? "Its limiter needs a time.step.cfl of 0.5 or less, and may need a smaller "
                        "solver.tolerance"
                      : "Use a reconstruction that limits it, with reconstruction.species_limiter");
      if (const auto count = std::ranges::count(warned_, true); count <= most_warnings) {
        host.warn(message.str() +
                  (count < most_warnings ? "" : ". For any further species, see history.csv"));
      }
    }
  }
  return figures;
}

}  // namespace poise
