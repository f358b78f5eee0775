#include "structure.hpp"

#include <numeric>

#include "heating.hpp"

namespace star {
namespace {

/// The background is needed this far beyond the grid, for ghost cells.
constexpr double margin_cells = 4;
/// Where dln p/dln T is below this, pressure and density say too little of the temperature.
constexpr double degenerate_chi_t = 0.2;
constexpr double tolerated_offset = 5e-3;

/// The part of the model that shapes the background. Beyond it, the background keeps its slopes.
Span with_margins(const Model& model, const Resolution& resolution, bool without_steps) {
  const Span& grid = resolution.span;
  // Near the surface, a margin of whole cells would take in layers that have no bearing on the
  // grid.
  const Span span{std::max(grid.bottom - margin_cells * resolution.cell_depth(grid.bottom),
                           model.extent.bottom),
                  grid.top + std::min(margin_cells * resolution.cell_depth(grid.top),
                                      (model.extent.top - grid.top) / 2)};
  // A step in a margin would be smeared into the grid.
  const auto margin = [&](double end, double beyond) {
    return without_steps && model.has_step(end, beyond) ? end : beyond;
  };
  return {margin(grid.bottom, span.bottom), margin(grid.top, span.top)};
}

/// The run's pressure over the model's, at the model's density and temperature where it burns.
double pressure_ratio(const Model& model, const Mixture& mixture, const poise::Eos& eos,
                      const std::vector<double>& radii) {
  constexpr double most = 0.03;  // More is no small difference between two equations of state.
  double sum = 0;
  double total = 0;
  for (std::size_t k = 1; k < radii.size(); ++k) {
    const Span layer{radii[k - 1], radii[k]};
    const double r = layer.middle();
    if (const double heat = burning_within(model, layer); heat > 0) {
      const poise::Composition composition = mixture.composition(mixture.amounts_at(r));
      sum += heat * eos.state(model.density(r), model.temperature(r), composition).pressure /
             model.pressure(r);
      total += heat;
    }
  }
  return total > 0 ? std::clamp(sum / total, 1 - most, 1 + most) : 1;
}

}  // namespace

Structure::Structure(const Model& model, const Convection* convection, const poise::Eos& eos,
                     const Resolution& resolution, const Fidelity& fidelity)
    : model_(&model),
      mixture_(make_mixture(model, resolution.span, fidelity.species_threshold, fidelity.fuels)) {
  const Span& grid = resolution.span;
  const Span span = with_margins(model, resolution, convection != nullptr);
  Curve spacing = resolution.cell_depth;
  for (double& depth : spacing.y) {
    depth *= fidelity.smoothing;
  }

  std::vector<Shell> shells =
      stability_of(model, mixture_, eos, span, fidelity.adiabatic_tolerance);
  if (convection != nullptr) {
    shells = convection->divide(shells);
  }
  Curve buoyancy;
  buoyancy.add(shells.empty() ? 0 : shells.front().span.bottom, 0);
  for (const Shell& shell : shells) {
    const bool counts = shell.stable || convection != nullptr;
    buoyancy.add(shell.span.top, buoyancy.y.back() + (counts ? std::max(shell.buoyancy, 0.0) : 0));
    model_buoyancy_slope_.add(shell.span.middle(), shell.buoyancy / shell.span.depth());
  }
  if (shells.empty()) {
    throw poise::InputError("the grid lies within one zone of " + model.path + ": widen it");
  }
  const std::vector<Zone> zones = zones_of(shells, span, spacing, fidelity.judges_by_edges);
  for (const Zone& zone : zones) {
    const Span part{std::max(zone.span.bottom, grid.bottom), std::min(zone.span.top, grid.top)};
    if (zone.convective && part.depth() > resolution.cell_depth(part.middle())) {
      convection_zones_.push_back(part);
    }
  }

  const Smoother smooth(model, zones, resolution.cell_depth, fidelity);
  buoyancy_ = smooth(buoyancy);
  for (const Curve& amount : mixture_.amounts) {
    amounts_.push_back(smooth(amount));
  }

  if (convection != nullptr && DegenerateGradient::is_needed(shells)) {
    degenerate_.emplace(
        shells, smooth, eos, [this](double r) { return mixture_.composition(amounts(r)); },
        1e-3 * std::ranges::min(spacing.y));
  }

  if (fidelity.keeps_burning) {
    firmness_ = pressure_ratio(model, mixture_, eos, resolution.faces);
  }

  // Integrating downward damps the differences from the model; upward, they would grow.
  poise::Layering plan = layering(eos, grid.top);
  plan.step = std::ranges::min(spacing.y);
  plan.kinks = smooth.knots();
  plan.kinks.insert(plan.kinks.end(), model.log_compactness.x.begin(),
                    model.log_compactness.x.end());
  layer_.emplace(eos, plan);

  // Layers that the equation of state misses, as near a surface, leave all below them off by a
  // common factor. Scaling the pressure at the top takes that out. An ideal gas responds in
  // proportion; where radiation bears the weight, the first attempt measures the response.
  double offset = pressure_offset(*layer_, resolution.faces);
  double response = 1;
  for (int attempt = 0; attempt < 3 && std::abs(offset) > tolerated_offset; ++attempt) {
    poise::Layering scaled = plan;
    scaled.pressure *= std::exp(-offset / response);
    poise::Stratification layer(eos, scaled);
    const double remaining = pressure_offset(layer, resolution.faces);
    if (std::abs(remaining) <= std::abs(offset) / 2) {
      plan = std::move(scaled);
      layer_ = std::move(layer);
      offset = remaining;
    } else if (convection != nullptr && remaining * offset < 0) {
      response *= 1 - remaining / offset;
    } else {
      break;
    }
  }
}

double Structure::pressure_offset(const poise::Stratification& layer,
                                  const std::vector<double>& radii) const {
  std::vector<double> offsets;
  offsets.reserve(radii.size());
  for (const double r : radii) {
    offsets.push_back(std::log(layer.state(r).pressure / firmness_) - model_->log_pressure(r));
  }
  std::ranges::sort(offsets);
  return offsets[offsets.size() / 2];
}

poise::Layering Structure::layering(const poise::Eos& eos, double anchor) const {
  // The model's density is kept rather than its temperature, since the weight depends on it.
  const poise::Composition composition = mixture_.composition(mixture_.amounts_at(anchor));
  const double pressure = firmness_ * model_->pressure(anchor);
  poise::ThermoState state =
      eos.state(model_->density(anchor), model_->temperature(anchor), composition);
  if (state.dp_dt * state.temperature > degenerate_chi_t * state.pressure) {
    state = state_from_pressure(eos, state.density, pressure, composition, state.temperature);
  }
  poise::Layering plan{
      .height = anchor,
      .pressure = pressure,
      .temperature = state.temperature,
      .gravity = [this](double r) { return gravity(r); },
      .composition = [this](double r) { return mixture_.composition(amounts(r)); }};
  if (degenerate_) {
    plan.superadiabaticity = [this](double r, const poise::ThermoState& s) {
      const double warming = degenerate_->warming(r, s);
      const double weight = s.density * gravity(r);
      return weight == 0 ? 0 : -warming * s.pressure / weight;
    };
  } else {
    plan.buoyancy_frequency_squared = [this](double r) { return gravity(r) * buoyancy_.slope(r); };
  }
  return plan;
}

std::vector<double> Structure::amounts(double radius) const {
  std::vector<double> values;
  values.reserve(amounts_.size());
  for (const SmoothProfile& amount : amounts_) {
    values.push_back(std::max(amount.value(radius), 0.0));
  }
  if (!mixture_.species.empty()) {
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    std::ranges::transform(values, values.begin(), [sum](double value) { return value / sum; });
  }
  return values;
}

poise::Background Structure::at(const poise::Site& site) const {
  poise::Background background = layer_.value().at(site);
  if (!mixture_.species.empty()) {
    background.species = amounts(site.height);
  }
  return background;
}

std::vector<double> Structure::unmixed(double radius, double depth) const {
  const auto zone = std::ranges::upper_bound(convection_zones_, radius, {}, &Span::top);
  if (zone == convection_zones_.end()) {
    return {};
  }
  const double margin = std::min(depth, zone->depth() / 2);
  const bool below = radius < zone->bottom;
  // Above a zone the gas is too cool for its fuel to matter, and a step in mu would be a large one.
  if (below && zone != convection_zones_.begin() &&
      radius - std::prev(zone)->top < zone->bottom - radius) {
    return {};
  }
  std::vector<double> values = mixture_.amounts_at(
      below ? std::min(radius, zone->bottom - margin)
            : std::min(std::max(radius, zone->bottom + margin), zone->top - margin));
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  std::ranges::transform(values, amounts(radius), values.begin(),
                         [sum](double own, double level) { return own / sum - level; });
  return values;
}

poise::Table Structure::comparison(const std::vector<double>& radii) const {
  poise::Table table{{"radius"}, {radii}};
  const auto add = [&](const std::string& name, const auto& own, const auto& model) {
    table.names.insert(table.names.end(), {name, "model_" + name});
    std::ranges::transform(radii, std::back_inserter(table.columns.emplace_back()), own);
    std::ranges::transform(radii, std::back_inserter(table.columns.emplace_back()), model);
  };
  const poise::Stratification& layer = layer_.value();
  const Model& m = *model_;
  add(
      "pressure", [&](double r) { return layer.state(r).pressure; },
      [&](double r) { return m.pressure(r); });
  add(
      "density", [&](double r) { return layer.state(r).density; },
      [&](double r) { return m.density(r); });
  add(
      "temperature", [&](double r) { return layer.state(r).temperature; },
      [&](double r) { return m.temperature(r); });
  add(
      "buoyancy_frequency_squared",
      [&](double r) {
        return gravity(r) *
               (degenerate_ ? degenerate_->buoyancy(r, layer.state(r)) : buoyancy_.slope(r));
      },
      [&](double r) {
        return m.buoyancy_frequency_squared.empty() ? m.gravity(r) * model_buoyancy_slope_(r)
                                                    : m.buoyancy_frequency_squared(r);
      });
  add(
      "abar", [&](double r) { return mixture_.composition(amounts(r)).abar; },
      [&](double r) {
        return m.abar.empty() ? mixture_.composition(mixture_.amounts_at(r)).abar : m.abar(r);
      });
  table.names.emplace_back("model_luminosity");
  std::ranges::transform(radii, std::back_inserter(table.columns.emplace_back()),
                         [&](double r) { return m.luminosity(r); });
  return table;
}

}  // namespace star
