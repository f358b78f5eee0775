// Where a model is stable, and how strongly.
#pragma once

#include <optional>

#include "mixture.hpp"

namespace star {

/// The layer between two of the model's radii.
struct Shell {
  Span span;
  /// The integral of N^2/g, which is the excess of ln(rho) that a rising parcel gains.
  double buoyancy = 0;
  /// The same from the densities, at a step so sharp that the model's gradients misjudge it.
  std::optional<double> step_buoyancy;
  /// The part that is real even if the model convects there: that of its composition, or all of it
  /// where the shell reaches into the stable gas. It moves to the zone's edges.
  double lasting_buoyancy = 0;
  bool stable = false;
  /// The rise of ln(T) across it, less that on an adiabat of the equation of state.
  double warming = 0;
  /// How far below the neutral gradient nabla is, by the temperature and by the density.
  double departure = 0;
  double density_departure = 0;
  double nabla_ad = 0;
  double chi_t = 0;       ///< dln p/dln T at fixed density, which is small in degenerate matter
  bool ionizing = false;  ///< whether it is cool enough for hydrogen or helium to hold electrons
};

/// The shells that overlap `span`. One is stable if, by Ledoux's criterion, it is further from the
/// adiabat than `tolerance`, whose default suits the precision of the model's gradients.
std::vector<Shell> stability_of(const Model& model, const Mixture& mixture, const poise::Eos& eos,
                                const Span& span, std::optional<double> tolerance);

struct Zone {
  Span span;
  bool convective = false;
};

/// Divides `span` into zones, alternately stable and convective, none much thinner than `finest`.
/// With `by_edges`, a stable zone is judged by the thinnest of its cells and not the middle one.
std::vector<Zone> zones_of(const std::vector<Shell>& shells, const Span& span, const Curve& finest,
                           bool by_edges);

}  // namespace star
