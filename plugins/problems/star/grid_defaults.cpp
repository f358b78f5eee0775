#include "grid_defaults.hpp"

namespace star {
namespace {

using poise::constants::pi;

/// With fewer cells to a scale height, uniform ones do not resolve it.
constexpr double fewest_cells = 5;
/// Stretching is not worth it if the thinnest scale height gains less than this factor in cells.
constexpr double worthwhile = 1.5;
/// The share of the cells that is spread evenly, for where the scale height is long, as it is near
/// the centre.
constexpr double even_share = 0.25;
constexpr int table_rows = 17;
/// Of a whole sphere, in radius and in colatitude.
constexpr int sphere_cells = 32;

std::string type_of(const poise::CaseDefaults& defaults) { return defaults.grid_type("polar"); }

/// Whether it has an `r_min` and an `r_max`.
bool is_shell(const poise::CaseDefaults& defaults) {
  const std::string type = type_of(defaults);
  return type == "polar" || type == "axisymmetric" || type == "spherical";
}

/// Releases 1.0 and 1.1 gave it a wedge's cells.
bool is_whole_sphere(const poise::CaseDefaults& defaults) {
  const auto spans = [&](const std::string& angle, double full) {
    const std::vector<double> low = defaults.grid_numbers(angle + "_min");
    const std::vector<double> high = defaults.grid_numbers(angle + "_max");
    return !low.empty() && !high.empty() && high[0] - low[0] > 0.99 * full;
  };
  return defaults.version() >= 3 && type_of(defaults) == "spherical" && spans("theta", pi) &&
         spans("phi", 2 * pi);
}

std::vector<int> cells_of(const poise::CaseDefaults& defaults) {
  if (is_whole_sphere(defaults)) {
    return defaults.cells({sphere_cells, sphere_cells, 2 * sphere_cells});
  }
  const std::string type = type_of(defaults);
  return defaults.cells(type == "polar"          ? std::vector{128, 256}
                        : type == "axisymmetric" ? std::vector{128, 128}
                        : type == "spherical"    ? std::vector{48, 32, 32}
                        : type == "cartesian"    ? std::vector{128, 128}
                                                 : std::vector{96, 96});
}

bool has_radial_axis(const poise::CaseDefaults& defaults) {
  return is_shell(defaults) || type_of(defaults) == "cartesian";
}

void require_radial_axis(const poise::CaseDefaults& defaults, const std::string& choice) {
  if (!has_radial_axis(defaults)) {
    throw poise::InputError("`radial_cells` is \"" + choice + "\", but a " + type_of(defaults) +
                            " grid has no radial axis to stretch");
  }
}

/// The fewest layers of these relative depths that give the zone ten, and one more for each 36th of
/// the span by which it exceeds 13 of those.
int layers_for(const Span& zone, const Span& span, const Curve& depth) {
  const auto count = [&](const Span& part) {
    constexpr int steps = 200;
    double sum = 0;
    for (int n = 0; n < steps; ++n) {
      sum += part.depth() / steps / depth(part.bottom + (n + 0.5) * part.depth() / steps);
    }
    return sum;
  };
  const Span inside{std::max(zone.bottom, span.bottom), std::min(zone.top, span.top)};
  const double wanted = 10 + std::max(36 * inside.depth() / span.depth() - 13, 0.0);
  return static_cast<int>(std::ceil(wanted * count(span) / count(inside) - 1e-6));
}

}  // namespace

Span grid_span(const poise::CaseDefaults& defaults, const Span& span) {
  const auto given = [&](const char* key, double usual) {
    const std::vector<double> numbers = defaults.grid_numbers(key);
    return numbers.empty() ? usual : numbers.back();
  };
  const std::string type = type_of(defaults);
  if (type == "cubed_sphere") {
    return {0, given("radius", span.top)};
  }
  const bool box = type == "cartesian";
  return {given(box ? "lower" : "r_min", span.bottom), given(box ? "upper" : "r_max", span.top)};
}

Span default_span(const poise::CaseDefaults& defaults, const Span& span, bool given) {
  const bool cut = span.bottom == 0 && !given && type_of(defaults) == "cartesian";
  return {cut ? span.top / 10 : span.bottom, span.top};
}

void set_grid(poise::CaseDefaults& defaults, const Span& span, bool favours_zone) {
  const std::string type = type_of(defaults);
  const std::vector<int> cells = favours_zone && type == "polar" ? defaults.cells({80, 256})
                                 : favours_zone && type == "axisymmetric"
                                     ? defaults.cells({80, 128})
                                     : cells_of(defaults);
  defaults.set("grid.type", type);
  defaults.set("grid.cells", cells);
  if (is_shell(defaults)) {
    defaults.set("grid.r_min", span.bottom);
    defaults.set("grid.r_max", span.top);
    defaults.add_rival("grid.r_min", "r_min");
    defaults.add_rival("grid.r_max", "r_max");
  } else if (type == "cubed_sphere") {
    defaults.set("grid.radius", span.top);
    defaults.add_rival("grid.radius", "r_max");
  } else if (type == "cartesian") {
    // The last coordinate is the radius.
    std::vector<double> lower(cells.size(), 0);
    std::vector<double> upper(cells.size(), span.depth());
    lower.back() = span.bottom;
    upper.back() = span.top;
    defaults.set("grid.lower", lower);
    defaults.set("grid.upper", upper);
    defaults.set(std::string("boundaries.") + "xyz"[std::min<std::size_t>(cells.size(), 3) - 1],
                 "wall");
  }
}

void fit_width(poise::CaseDefaults& defaults, const Span& span, double radius) {
  for (const char* key : {"phi_min", "phi_max", "theta_min", "theta_max"}) {
    if (!defaults.grid_numbers(key).empty()) {
      return;
    }
  }
  // With the usual numbers of cells, these angles make them two to four times wider than deep.
  const double depth = span.depth() / radius;
  if (const double wedges = std::floor(2 * pi / (4 * depth));
      type_of(defaults) == "polar" && wedges > 1) {
    defaults.set("grid.phi_max", 2 * pi / wedges);
  } else if (type_of(defaults) == "spherical" && 3 * depth < pi / 2) {
    defaults.set("grid.phi_min", -depth);
    defaults.set("grid.phi_max", depth);
    defaults.set("grid.theta_min", pi / 2 - depth);
    defaults.set("grid.theta_max", pi / 2 + depth);
  } else if (type_of(defaults) == "axisymmetric" && 8 * depth < pi) {
    defaults.set("grid.theta_min", pi / 2 - 2 * depth);
    defaults.set("grid.theta_max", pi / 2 + 2 * depth);
  }
}

void follow_scale_height(poise::CaseDefaults& defaults, const Model& model, const Span& span,
                         bool only_if_needed) {
  const std::string type = type_of(defaults);
  if (only_if_needed && !has_radial_axis(defaults)) {
    return;
  }
  require_radial_axis(defaults, "scale_height");
  const double scale_heights = model.scale_heights(span);
  const bool has_own = !defaults.grid_numbers("spacing").empty() ||
                       (only_if_needed && !defaults.grid_numbers("refine").empty());
  if (has_own || !(scale_heights > 0)) {
    return;
  }
  // The rows are equally many scale heights apart, and each takes the mean of those around it, so
  // that a step in the model's density makes no step in the cells.
  const double step = scale_heights / (table_rows - 1);
  const auto radius_at = [&](double row) {
    return row <= 0 || row >= table_rows - 1
               ? (row <= 0 ? span.bottom : span.top)
               : std::clamp(model.above(span.bottom, row * step), span.bottom, span.top);
  };
  std::vector<double> radii;
  std::vector<double> spacing;  // over that of uniform cells
  double shortest = INFINITY;
  for (int row = 0; row < table_rows; ++row) {
    const Span around{radius_at(row - 1), radius_at(row + 1)};
    const double scale_height = around.depth() / model.scale_heights(around);
    if (scale_height > 0 && (radii.empty() || radius_at(row) > radii.back())) {
      shortest = std::min(shortest, scale_height);
      radii.push_back(radius_at(row));
      spacing.push_back(
          1 / (even_share + (1 - even_share) * span.depth() / (scale_heights * scale_height)));
    }
  }
  const std::vector<int> cells = cells_of(defaults);
  const double uniform = span.depth() / (type == "cartesian" ? cells.back() : cells.front());
  if (!radii.empty() && (!only_if_needed || (shortest < fewest_cells * uniform &&
                                             std::ranges::min(spacing) < 1 / worthwhile))) {
    defaults.set("grid.spacing_heights", radii);
    defaults.set("grid.spacing", spacing);
  }
}

bool is_core_in_envelope(const poise::CaseDefaults& defaults, const Span& zone, const Span& span) {
  constexpr double most_share = 0.8;
  return is_shell(defaults) && span.bottom == 0 && zone.bottom == 0 &&
         zone.top < most_share * span.top && defaults.grid_numbers("refine").empty();
}

void favour_zone(poise::CaseDefaults& defaults, const Model& model, const Span& zone,
                 const Span& span) {
  // Lengths are in the zone's depth, and depths of cells in that of the zone's.
  constexpr double edge = 0.08;
  constexpr double growth = 5.5;
  constexpr double deepest = 8;
  constexpr double per_scale_height = 20;
  require_radial_axis(defaults, "zone");
  if (!defaults.grid_numbers("spacing").empty()) {
    return;
  }
  const double depth = overlap(zone, span);
  const Span fine{zone.bottom - edge * depth, zone.top + edge * depth};
  const double ramp = (deepest - 1) / growth * depth;
  std::vector<double> radii{fine.bottom - ramp, fine.bottom, fine.top, fine.top + ramp};
  std::erase_if(radii, [&](double r) { return r <= span.bottom || r >= span.top; });
  const double scale_heights = model.scale_heights(span);
  for (int row = 1; row < scale_heights; ++row) {
    radii.push_back(std::clamp(model.above(span.bottom, row), span.bottom, span.top));
  }
  radii.insert(radii.end(), {span.bottom, span.top});
  std::ranges::sort(radii);
  radii.erase(std::unique(radii.begin(), radii.end()), radii.end());
  std::vector<double> spacing;
  for (const double r : radii) {
    const double away = std::max({fine.bottom - r, r - fine.top, 0.0}) / depth;
    const double resolving = per_scale_height * model.scale_height(r) / depth;
    spacing.push_back(std::min({1 + growth * away, deepest, std::max(resolving, 0.01)}));
  }
  defaults.set("grid.spacing_heights", radii);
  defaults.set("grid.spacing", spacing);
  if (is_whole_sphere(defaults)) {
    defaults.set("grid.cells", defaults.cells({layers_for(zone, span, {radii, spacing}),
                                               sphere_cells, 2 * sphere_cells}));
  }
}

}  // namespace star
