#include "stability.hpp"

#include <poise/eos_inversion.hpp>

namespace star {
namespace {

/// For nabla_ad - nabla. Without the model's own gradients, the two equations of state differ in
/// it.
constexpr double given_tolerance = 1e-4;
constexpr double derived_tolerance = 5e-3;
/// A thin stable layer with less buoyancy than this is a blemish of the model.
constexpr double negligible_buoyancy = 1e-4;
constexpr double agreement = 0.1;
/// How far nabla from the densities may be off, as the two equations of state differ.
constexpr double ionizing_doubt = 0.1;
constexpr double ionized_doubt = 0.01;
constexpr double smallest_step = 1e-3;       ///< in ln rho
constexpr double fully_ionized_above = 1e6;  ///< K

}  // namespace

std::vector<Shell> stability_of(const Model& model, const Mixture& mixture, const poise::Eos& eos,
                                const Span& span, std::optional<double> tolerance) {
  const bool has_gradients = model.has_gradients() && model.composition_is_given;
  const bool from_frequency = !has_gradients && !model.buoyancy_frequency_squared.empty();
  const double least =
      tolerance.value_or(has_gradients || from_frequency ? given_tolerance : derived_tolerance);

  std::vector<Shell> shells;
  const std::vector<double>& radii = model.log_density.x;
  for (std::size_t k = 1; k < radii.size(); ++k) {
    const Span layer{radii[k - 1], radii[k]};
    if (layer.top <= span.bottom || layer.bottom >= span.top) {
      continue;
    }
    const double r = layer.middle();
    const double scale_heights = layer.depth() / model.scale_height(r);
    const auto state_with = [&](double radius) {
      return eos.state(model.density(r), model.temperature(r),
                       mixture.composition(mixture.amounts_at(radius)));
    };
    const poise::ThermoState state = state_with(r);
    const double stiffness = state.density * state.dp_drho;
    const double delta = state.temperature * state.dp_dt / stiffness;
    const double nabla_ad = model.nabla_ad.empty() ? state.nabla_ad() : model.nabla_ad(r);
    const double from_density =
        (model.log_pressure.y[k] - model.log_pressure.y[k - 1]) / state.gamma1() -
        (model.log_density.y[k] - model.log_density.y[k - 1]);
    const double direct =
        model.buoyancy_frequency_squared.empty()
            ? from_density
            : model.buoyancy_frequency_squared(r) / model.gravity(r) * layer.depth();
    const double from_composition =
        (state_with(layer.top).pressure - state_with(layer.bottom).pressure) / stiffness;
    const double from_gradients =
        delta * (nabla_ad - model.nabla(r)) * scale_heights + from_composition;
    // The direct value is the more precise where the model is smooth. But MESA's N^2 is smeared
    // across steps in composition, and differences of density drown near the adiabat.
    const bool agrees = std::abs(direct - from_gradients) < agreement * from_gradients;
    const double buoyancy = from_frequency || agrees ? direct : from_gradients;
    const double unit = delta * scale_heights;
    const bool ionizing = state.temperature < fully_ionized_above;
    const double doubt = unit * (ionizing ? ionizing_doubt : ionized_doubt);
    const bool at_step = std::abs(buoyancy - from_density) > smallest_step + doubt;
    const bool far_from_neutral = !ionizing && buoyancy > least * unit && from_density > doubt;
    shells.push_back({.span = layer,
                      .buoyancy = buoyancy,
                      .step_buoyancy = at_step ? std::optional(from_density) : std::nullopt,
                      .lasting_buoyancy = far_from_neutral             ? from_density
                                          : model.composition_is_given ? from_composition
                                                                       : 0,
                      .stable = buoyancy > least * unit,
                      .warming = model.log_temperature.y[k] - model.log_temperature.y[k - 1] +
                                 state.nabla_ad() * model.scale_heights(layer),
                      .departure = buoyancy / unit,
                      .density_departure = direct / unit,
                      .nabla_ad = nabla_ad,
                      .chi_t = state.temperature * state.dp_dt / state.pressure,
                      .ionizing = ionizing});
  }
  return shells;
}

std::vector<Zone> zones_of(const std::vector<Shell>& shells, const Span& span, const Curve& finest,
                           bool by_edges) {
  std::vector<Span> stable;
  for (auto first = shells.begin(); first != shells.end();) {
    const auto last = std::find_if(first, shells.end(),
                                   [&](const Shell& s) { return s.stable != first->stable; });
    Span run{first->span.bottom, (last - 1)->span.top};
    double buoyancy = 0;
    std::for_each(first, last, [&](const Shell& shell) { buoyancy += shell.buoyancy; });
    const double middle = finest(run.middle());
    const double width =
        by_edges ? std::min({finest(run.bottom), middle, finest(run.top)}) : middle;
    if (first->stable && (run.depth() > width || buoyancy > negligible_buoyancy)) {
      // A barrier that the grid would miss is widened, and a gap that it would miss is closed.
      const double padding = std::max(width - run.depth() / 2, 0.0);
      run = {run.bottom - padding, run.top + padding};
      run.bottom =
          first == shells.begin() || run.bottom < span.bottom + width ? span.bottom : run.bottom;
      run.top = last == shells.end() || run.top > span.top - width ? span.top : run.top;
      if (!stable.empty() && run.bottom < stable.back().top + width) {
        stable.back().top = std::max(stable.back().top, run.top);
      } else {
        stable.push_back(run);
      }
    }
    first = last;
  }

  std::vector<Zone> zones;
  double reached = span.bottom;
  for (const Span& run : stable) {
    if (run.bottom > reached) {
      zones.push_back({{reached, run.bottom}, true});
    }
    zones.push_back({run, false});
    reached = run.top;
  }
  if (reached < span.top) {
    zones.push_back({{reached, span.top}, true});
  }
  return zones;
}

}  // namespace star
