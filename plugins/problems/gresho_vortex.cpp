// The stationary vortex of Gresho and Chan (1990), at any Mach number as in Miczek, Roepke and
// Edelmann (2015). It is no part of the background, so that only the flux can preserve it.
#include <cmath>
#include <poise/constants.hpp>
#include <poise/eos_inversion.hpp>

#include "domain.hpp"

using poise::Vec3;

class GreshoVortex : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("mach", mach_, "Mach number where the vortex is fastest").above(0).at_most(1);
    parameters.add("turns", turns_, "Length of the run, in turns of the vortex's core").above(0);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    problems::use_box(defaults, {1, 1, "periodic", {40, 40}, 2, 2});
    defaults.set("eos.type", "ideal_gas");
    defaults.set("time.end", turns_ * 2 * poise::constants::pi * core);
    defaults.add_rival("time.end", "turns");
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_plane(grid);
    double pressure = 1 / (mach_ * mach_);
    for (int pass = 0; pass < 8; ++pass) {  // Gamma_1 may depend on the pressure.
      pressure = 1 / (poise::state_from_pressure(eos, 1, pressure, {}).gamma1() * mach_ * mach_);
    }
    far_pressure_ = pressure - excess_pressure(1);
    centre_ = 0.5 * (problems::first_corner(grid) + problems::last_corner(grid));
  }

  [[nodiscard]] poise::Background background(const poise::Site& /*site*/) const override {
    poise::Background state;
    state.density = 1;
    state.pressure = far_pressure_;
    state.total_enthalpy = 0;
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& /*background*/) const override {
    poise::Perturbation vortex;
    vortex.pressure = excess_pressure(norm(site.position - centre_) / core);
    vortex.velocity = velocity(site.position);
    return vortex;
  }

  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    std::array<double, 3> sums{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const Vec3 exact = velocity(poise::vector_at(row.position, i));
      const Vec3 found = row.velocity(i);
      sums[0] += row.volume[i] * dot(exact, exact);
      sums[1] += row.volume[i] * row.density(i) * dot(found, found);
      sums[2] += row.volume[i] * dot(found - exact, found - exact);
    });
    flow.sum(sums);
    return {{"kinetic_energy_ratio", sums[1] / sums[0]},
            {"velocity_error", std::sqrt(sums[2] / sums[0])}};
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Gresho and Chan (1990), Int. J. Numer. Meth. Fluids 11, 621"};
  }

 private:
  /// The radius at which the speed peaks, at 1 cm/s.
  static constexpr double core = 0.2;

  [[nodiscard]] Vec3 velocity(const Vec3& position) const {
    const Vec3 offset = (1 / core) * (position - centre_);
    const double s = norm(offset);
    return (s < 1 ? 1 : s < 2 ? 2 / s - 1 : 0) * Vec3{-offset[1], offset[0]};
  }

  /// Over the pressure far away, at `s` core radii.
  static double excess_pressure(double s) {
    if (s < 1) {
      return s * s / 2 + 2 - 4 * std::log(2.0);
    }
    return s < 2 ? s * s / 2 + 6 - 4 * s + 4 * std::log(s / 2) : 0;
  }

  double mach_ = 1e-2;
  double turns_ = 1;
  double far_pressure_ = 0;
  Vec3 centre_;
};

POISE_PLUGIN(GreshoVortex, "gresho_vortex", "A stationary vortex, which shows a flux's dissipation")
