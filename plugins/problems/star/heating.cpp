#include "heating.hpp"

namespace star {
namespace {

using poise::constants::pi;

/// The difference of a flux times the area, over the volume, where the area is r^power.
template <class Flux>
double divergence(const Flux& flux, Span cell, int power) {
  if (cell.depth() <= 0) {
    cell.top = std::max(cell.top * (1 + 1e-6), 1.0);
  }
  const double volume =
      (std::pow(cell.top, power + 1) - std::pow(cell.bottom, power + 1)) / (power + 1);
  return (flux(cell.top) * std::pow(cell.top, power) -
          flux(cell.bottom) * std::pow(cell.bottom, power)) /
         volume;
}

double flux_of(const Model& model, const Curve& specific_power, double r) {
  return r > 0 && !specific_power.empty() ? specific_power(r) * model.mass(r) / (4 * pi * r * r)
                                          : 0;
}

/// Falls smoothly from one at zero to zero at one.
double fade(double x) { return x < 1 ? (1 + std::cos(pi * x)) / 2 : 0; }

}  // namespace

double burning_rate(const Model& model, const Span& cell) {
  return divergence([&](double r) { return flux_of(model, model.specific_burning, r); }, cell, 2);
}

double burning_within(const Model& model, const Span& span) {
  return burning_rate(model, span) * 4 * pi / 3 *
         (std::pow(span.top, 3) - std::pow(span.bottom, 3));
}

NetHeating::NetHeating(const Model& model, const Resolution& resolution,
                       const std::vector<Span>& zones)
    : model_(&model), grid_(resolution.span), area_power_(resolution.area_power) {
  for (const Span& zone : zones) {
    const double cell =
        std::max(resolution.cell_depth(zone.bottom), resolution.cell_depth(zone.top));
    zones_.push_back(
        {zone, std::min(std::max(3 * cell, zone.depth() / 10), zone.depth() / 2), zone});
  }
}

void NetHeating::keep_to_whole_cells(const Resolution& resolution) {
  constexpr int fewest_cells = 3;
  for (HeatedZone& zone : zones_) {
    const auto first = std::ranges::lower_bound(resolution.faces, zone.span.bottom);
    const auto last = std::ranges::upper_bound(resolution.faces, zone.span.top) - 1;
    if (resolution.layered && last - first >= fewest_cells) {
      zone.open = {(first[0] + first[1]) / 2, (last[-1] + last[0]) / 2};
    }
  }
}

double NetHeating::flux(double radius) const {
  const auto model_flux = [this](double r) { return model_->convective_flux(r); };
  for (const auto& [span, layer, open] : zones_) {
    if (radius > open.bottom && radius < open.top) {
      return model_flux(radius) - model_flux(span.bottom) * fade((radius - span.bottom) / layer) -
             model_flux(span.top) * fade((span.top - radius) / layer);
    }
  }
  return 0;
}

double NetHeating::whole_flux(double radius) const {
  double flux = model_->flux(radius);
  for (const auto& [span, layer, open] : zones_) {
    for (const auto& [edge, wall] : {std::pair{span.bottom, grid_.bottom}, {span.top, grid_.top}}) {
      flux -=
          edge == wall ? model_->convective_flux(wall) * fade(std::abs(radius - wall) / layer) : 0;
    }
  }
  return flux;
}

double NetHeating::whole_rate(const Span& cell) const {
  return divergence([this](double r) { return whole_flux(r); }, cell, area_power_);
}

double NetHeating::rate(const Span& cell) const {
  return divergence([this](double r) { return flux(r); }, cell, area_power_);
}

}  // namespace star
