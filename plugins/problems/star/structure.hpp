// The background: the model's gravity, stability and composition, in hydrostatic balance under
// the equation of state of the run.
#pragma once

#include <poise/stratification.hpp>

#include "convection.hpp"
#include "gradient.hpp"
#include "resolution.hpp"

namespace star {

class Structure {
 public:
  /// The model and the equation of state must outlive it. Without `convection`, as in release 1.0,
  /// the zones are found with this equation of state, and N^2 is followed in degenerate gas too.
  Structure(const Model& model, const Convection* convection, const poise::Eos& eos,
            const Resolution& resolution, const Fidelity& fidelity);
  Structure(const Structure&) = delete;  // The layer's functions point into it.
  Structure& operator=(const Structure&) = delete;

  [[nodiscard]] const Mixture& mixture() const { return mixture_; }
  /// As far as they are on the grid.
  [[nodiscard]] const std::vector<Span>& convection_zones() const { return convection_zones_; }
  [[nodiscard]] poise::Background at(const poise::Site& site) const;
  [[nodiscard]] double temperature(double radius) const {
    return layer_.value().state(radius).temperature;
  }
  /// The model's mass fractions less the background's, which is level in a convection zone and
  /// smooth below it. Empty above one. A cell's `depth` keeps the steps at the edges out.
  [[nodiscard]] std::vector<double> unmixed(double radius, double depth) const;
  /// The radius, and then each quantity as NAME and model_NAME.
  [[nodiscard]] poise::Table comparison(const std::vector<double>& radii) const;

 private:
  [[nodiscard]] std::vector<double> amounts(double radius) const;
  [[nodiscard]] poise::Layering layering(const poise::Eos& eos, double anchor) const;

  /// The median of ln(p) less the model's.
  [[nodiscard]] double pressure_offset(const poise::Stratification& layer,
                                       const std::vector<double>& radii) const;

  [[nodiscard]] double gravity(double radius) const { return firmness_ * model_->gravity(radius); }

  const Model* model_;
  /// A factor on pressure and gravity, which leaves the balance, the density and the temperature.
  double firmness_ = 1;
  Mixture mixture_;
  Curve model_buoyancy_slope_;  ///< N^2/g
  std::vector<Span> convection_zones_;
  SmoothProfile buoyancy_;
  std::vector<SmoothProfile> amounts_;
  std::optional<DegenerateGradient> degenerate_;
  std::optional<poise::Stratification> layer_;
};

}  // namespace star
