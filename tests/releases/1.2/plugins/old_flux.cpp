// An acoustic Riemann solver whose dissipation is scaled down in slow flows.
#include <cmath>
#include <poise/flux.hpp>

class OldFlux : public poise::PointwiseFlux<OldFlux> {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("mach_cut", mach_cut_, "Lowest Mach number in the dissipation")
        .at_least(0)
        .at_most(1);
  }

  // The formula for one face. Choose with `?:` instead of `if`, and the loop is vectorised.
  [[nodiscard]] poise::FaceFlux flux(const poise::Face& face) const {
    const poise::FaceSide& l = face.left;
    const poise::FaceSide& r = face.right;
    const double c = 0.5 * (l.sound_speed + r.sound_speed);
    const double impedance = 0.5 * (l.density + r.density) * c;
    const double mach = poise::greater(std::abs(l.u), std::abs(r.u)) / c;
    const double scaling = poise::lesser(1, poise::greater(mach, mach_cut_));

    // Pressure and enthalpy are excesses over a reference, and so are the fluxes returned.
    const double u = 0.5 * (l.u + r.u - (r.excess_pressure - l.excess_pressure) / impedance);
    const double pressure =
        0.5 * (l.excess_pressure + r.excess_pressure - scaling * impedance * (r.u - l.u));

    const auto upwind = [u](double left, double right) { return u > 0 ? left : right; };
    const double mass = u * upwind(l.density, r.density);
    return {.mass = mass,
            .momentum_u = mass * upwind(l.u, r.u) + pressure,
            .momentum_v = mass * upwind(l.v, r.v),
            .momentum_w = mass * upwind(l.w, r.w),
            .energy = mass * upwind(l.excess_enthalpy, r.excess_enthalpy)};
  }

 private:
  double mach_cut_ = 0;
};

POISE_PLUGIN(OldFlux, "old_flux", "An acoustic solver for subsonic flows")
