// What the heated convection problems share.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <poise/constants.hpp>
#include <poise/convection.hpp>
#include <poise/stratification.hpp>

#include "domain.hpp"

namespace problems {

/// Rises from 0 to 1, along a sine, as `x` goes from -1 to 1.
inline double sine_step(double x) {
  return 0.5 * (1 + std::sin(poise::constants::pi / 2 * std::clamp(x, -1.0, 1.0)));
}

/// The mean over a site's heights of a function that is cos(pi/2 (height - peak)/reach) within
/// `reach` of the peak, and zero elsewhere.
inline double mean_cosine(const poise::Site& site, double peak, double reach) {
  const double low = (site.bottom - peak) / reach;
  const double high = (site.top - peak) / reach;
  if (high > low) {
    return 4 / poise::constants::pi * (sine_step(high) - sine_step(low)) / (high - low);
  }
  return std::abs(low) < 1 ? std::cos(poise::constants::pi / 2 * low) : 0;
}

/// A hydrostatic layer with a heated zone in it, run for a number of turnovers.
class Convection : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("heating", heating_, "The heating rate at its peak")
        .unit("erg/(cm^3 s)")
        .at_least(0);
    parameters
        .add("turnovers", zone_.turnovers,
             "Length of the run, unless `time.end` is set; means cover its second half")
        .above(0);
    parameters.add("noise", noise_, "Relative amplitude of random density perturbations")
        .at_least(0)
        .below(1);
  }

  void configure(const poise::Host& host) override {
    host_ = &host;
    monitor_ = {host, zone_};
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    return layer_.value().at(site);
  }
  [[nodiscard]] double noise() const override { return noise_; }
  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const poise::Site& site) const override {
    if (name == "convection") {
      return site.height > zone_.bottom && site.height < zone_.top ? 1 : 0;
    }
    return name == "heating" ? std::optional(heating_ * heating_shape(site)) : std::nullopt;
  }

  void observe(const poise::Flow& flow) override { monitor_.observe(flow); }
  [[nodiscard]] std::vector<double*> memory() override { return monitor_.memory(); }
  /// Without heating nothing turns over, so the case has to say when to end.
  [[nodiscard]] std::optional<double> progress() const override {
    return heating_ > 0 ? std::optional(monitor_.progress()) : std::nullopt;
  }
  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    return monitor_.history(flow);
  }
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    return monitor_.results(flow);
  }

 protected:
  Convection(const poise::ConvectionZone& zone, double heating, double noise)
      : zone_(zone), heating_(heating), noise_(noise) {}

  [[nodiscard]] virtual double heating_shape(const poise::Site& site) const = 0;

  [[nodiscard]] const poise::Host& host() const { return *host_; }
  [[nodiscard]] double heating() const { return heating_; }

  static void set_run(poise::CaseDefaults& defaults) {
    defaults.set_json("sources", R"(["heating"])");
    // The flow is chaotic, and only its statistics count.
    defaults.set("solver.tolerance", 1e-3);
    defaults.set("output.history_steps", 10);
    defaults.add_rival("time.end", "turnovers");
  }
  void stratify(const poise::Eos& eos, const poise::Layering& layering) {
    layer_.emplace(eos, layering);
  }

 private:
  const poise::Host* host_ = nullptr;
  poise::ConvectionZone zone_;
  double heating_;
  double noise_;
  std::optional<poise::Stratification> layer_;
  poise::ConvectionMonitor monitor_;
};

}  // namespace problems
