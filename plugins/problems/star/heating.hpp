// The heating that drives a star's convection, in erg/(cm^3 s), averaged over a range of radii.
#pragma once

#include "model.hpp"
#include "resolution.hpp"

namespace star {

/// The model's burning, and nothing else: the star warms up.
double burning_rate(const Model& model, const Span& cell);

/// What that adds up to, erg/s.
double burning_within(const Model& model, const Span& span);

/// Burning less what radiation carries away, which is the divergence of the model's convective
/// flux. It heats the bottom of each convection zone and cools its top, so a steady flow has the
/// model's flux, whatever the geometry of the grid.
class NetHeating {
 public:
  /// The model must outlive it.
  NetHeating(const Model& model, const Resolution& resolution, const std::vector<Span>& zones);

  /// A cell that holds a zone's edge is stable, so no flow would bring or take its heat, and its
  /// entropy would drift without end. This moves that heat to the zone's nearest whole cell.
  void keep_to_whole_cells(const Resolution& resolution);

  [[nodiscard]] double rate(const Span& cell) const;
  /// What convection has to carry, erg/(cm^2 s).
  [[nodiscard]] double flux(double radius) const;
  /// Where radiation is conducted, the heating is the divergence of the model's whole flux, and
  /// this is left for radiation to carry. What convection would take through a wall still enters
  /// or leaves in a layer.
  [[nodiscard]] double whole_rate(const Span& cell) const;
  [[nodiscard]] double radiative_flux(double radius) const {
    return whole_flux(radius) - flux(radius);
  }

 private:
  struct HeatedZone {
    Span span;
    /// Flux that reaches an edge, as at a wall, enters or leaves in a layer this deep.
    double layer = 0;
    Span open;  ///< faces within it have a flux
  };

  [[nodiscard]] double whole_flux(double radius) const;

  const Model* model_;
  Span grid_;
  int area_power_;
  std::vector<HeatedZone> zones_;
};

}  // namespace star
