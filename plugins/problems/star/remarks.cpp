#include "remarks.hpp"

#include "heating.hpp"
#include "rotation.hpp"

namespace star {

void pass_on_remarks(const poise::Host& host, const Model& model) {
  for (const std::string& note : model.notes) {
    host.note(model.path + ": " + note);
  }
  for (const std::string& warning : model.warnings) {
    host.warn(model.path + ": " + warning);
  }
}

void Remarks::name_zone(std::size_t index) const {
  const ZoneFacts& zone = star.zones[index];
  host.note("running zone " + std::to_string(index) + " of " + star.model.path + ", " +
            radii_text(zone.span) + ", on a grid " + radii_text(grid) +
            (grid.top < zone.span.top
                 ? ". That holds the lowest " +
                       brief(star.model.scale_heights({zone.span.bottom, grid.top}), 2) +
                       " of its " + brief(zone.scale_heights, 2) +
                       " pressure scale heights; `r_max` sets how many"
                 : ""));
}

void Remarks::name_rotation(double rate, bool own, const Span& zone, double boost) const {
  const double speed =
      star.model.specific_luminosity.empty() ? 0 : star.facts(zone).speed * std::cbrt(boost);
  host.note("the star turns once in " + brief(2 * poise::constants::pi / std::abs(rate), 3) + " s" +
            (own ? ", as the model does on average within the grid" : "") +
            (speed > 0 ? ". At the mixing-length speed its Rossby number is " +
                             brief(rossby_number(speed, rate, zone.depth()), 2)
                       : ""));
}

void Remarks::doubt_zone(const Span& zone, const std::string& heating_from, bool convects) const {
  const Model& model = star.model;
  if (model.specific_luminosity.empty()) {
    return;
  }
  const ZoneFacts facts = star.facts(zone);
  if (!facts.obstacle.empty()) {
    host.warn(
        "the zone " + radii_text(zone) + " cannot be trusted" +
        (facts.suited.top < zone.top ? " above " + brief(facts.suited.top, 4) + " cm: " : ": ") +
        facts.obstacle);
  }
  if (heating_from != "luminosity") {
    const double burnt = burning_within(model, {grid.bottom, zone.top});
    if (burnt < facts.luminosity / 10) {
      host.warn("the model burns " + brief(burnt, 3) + " erg/s here, but its convection carries " +
                brief(facts.luminosity, 3) + R"(. Set `heating_from` to "luminosity")");
    }
  } else if (convects && model.radiative_share.empty()) {
    host.warn(model.path +
              " has neither gradr nor an opacity, so convection carries all of the luminosity");
  }
}

void Remarks::doubt_width(const Span& zone, const poise::Grid& cells) const {
  // With only a few columns, the user wants no convection.
  constexpr int fewest_columns = 16;
  const std::optional<int> vertical = cells.vertical_axis();
  for (int axis = 0; axis < cells.dimension() && vertical; ++axis) {
    const poise::Vec3 here{0.5, 0.5, 0.5};
    poise::Vec3 next = here;
    next[axis] += 1.0 / cells.cells()[axis];
    const double width = norm(cells.position(next) - cells.position(here)) *
                         (cells.is_curved() ? zone.middle() / cells.height(here) : 1);
    if (axis != *vertical && cells.cells()[axis] >= fewest_columns && width > zone.depth()) {
      host.warn("the cells are " + brief(width, 2) + " cm wide along " + cells.axis_names()[axis] +
                ", and the zone is only " + brief(zone.depth(), 2) +
                " cm deep, so its vertical speeds will be far too low. Use more cells, or a "
                "narrower grid");
      return;
    }
  }
}

void Remarks::doubt_burning(double network, double model) const {
  // Within these, the speeds are right to 15%. Too little is the likelier sign of a missing
  // nucleus.
  constexpr double least = 0.75;
  constexpr double most = 1.5;
  if (model > 0 && !(network > least * model && network < most * model)) {
    host.warn(
        "the network burns at " + brief(network, 3) + " erg/s, which is " +
        brief(network / model, 2) +
        " times the model's rate. The model may have other rates or "
        "isotopes, or the cells may be too deep for the layers that burn. Set `heating_from` to "
        R"("luminosity" for the model's own heat)");
  }
}

/// A density contrast of Ma^2 is what drives convection. The floor keeps a trace for instabilities
/// to grow from.
double quiet_noise(double mach) {
  return std::isnan(mach) ? 1e-9 : std::clamp(0.5 * mach * mach, 1e-18, 1e-9);
}

void doubt_noise(const poise::Host& host, double noise, double mach) {
  if (mach > 0 && noise > 100 * mach * mach) {
    host.warn("`noise` is " + brief(noise) +
              ", and will drive a faster flow than the heating, whose Mach number is about " +
              brief(mach, 2) + ". Lower it to " + brief(quiet_noise(mach), 1));
  }
}

}  // namespace star
