#include "radiation.hpp"

namespace star {

Curve match_conductivity(const Model& model, const Structure& structure, const NetHeating& heating,
                         const poise::Grid& grid) {
  const Resolution resolution(grid);
  if (resolution.area_power != 2 || grid.vertical_axis() != 0) {
    throw poise::InputError(
        std::string("`boost` cannot balance on this grid: ") +
        (resolution.area_power == 2
             ? "its cells do not lie in layers"
             : "the model's radiation spreads over spheres, and in a ring or a plane layer it "
               "would heat or cool every layer that it crosses") +
        R"(. Use the grid "axisymmetric" or "spherical"; or `heating_boost`, which leaves )"
        "radiation out");
  }
  if (model.log_conductivity.empty()) {
    throw poise::InputError("`boost` needs the model's conductivity, but " + model.path +
                            " has neither gradr nor an opacity. Add one, or use `heating_boost`");
  }
  // The engine differences between the cells' centres, and at a wall from there to the face.
  std::vector<double> points = resolution.centres;
  points.insert(points.begin(), resolution.span.bottom);
  points.push_back(resolution.span.top);
  constexpr double most = 3;
  Curve factors;
  for (std::size_t face = 0; face < resolution.faces.size(); ++face) {
    const double r = resolution.faces[face];
    const Span between{points[face], points[face + 1]};
    const double flux =
        std::exp(model.log_conductivity(r)) / between.depth() *
        (structure.temperature(between.bottom) - structure.temperature(between.top));
    const double factor = r > 0 && flux != 0 ? heating.radiative_flux(r) / flux : 1;
    factors.add(r, std::clamp(factor, 1 / most, most));
  }
  return factors;
}

}  // namespace star
