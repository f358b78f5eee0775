// A balancing method whose pressure force and buoyancy are the transpose of its mass flux. The
// energy of small waves then cannot rise, so stable layers have no false modes. See
// docs/energy_stable.md.
#include "energy_stable/cell.hpp"
#include "energy_stable/faces.hpp"

class EnergyStable : public poise::WellBalance {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters
        .add("velocity_damper", dampers_.velocity,
             "Damps a vertical velocity that alternates from layer to layer, in units of N")
        .at_least(0);
    parameters
        .add("heat_damper", dampers_.heat,
             "Damps an entropy that alternates from layer to layer, in units of N; by default "
             "3e-4, or 3e-3 on a grid without a vertical axis")
        .at_least(0);
  }

  [[nodiscard]] poise::BalanceTraits traits() const override {
    return {.needs_background_at_rest = true,
            .modifies_pressure = true,
            .adds_energy_flux = true,
            .straightens_enthalpy = true,
            .follows_mixing = true,
            .energy_stable = true,
            .balances_species = true,
            .continues_past_curved_walls = false,
            .carries_heads = true};
  }

  [[nodiscard]] double enthalpy_slope(const poise::BackgroundVolume& cell) const override {
    return energy_stable::fit_slope(cell);
  }
  [[nodiscard]] double enthalpy_shift(const poise::BackgroundVolume& cell) const override {
    return energy_stable::fit_shift(cell);
  }
  [[nodiscard]] std::vector<double> cell_coefficients(
      const poise::BackgroundVolume& cell) const override {
    return energy_stable::gravity_coefficients(cell);
  }
  [[nodiscard]] std::vector<double> face_coefficients(
      const poise::BackgroundStencil& stencil) const override {
    return energy_stable::face_coefficients(stencil, dampers_);
  }

  void reconstruct(const poise::BalanceFaces& faces) const override {
    static_assert(poise::max_reach == 3);
    if (faces.stencil_size == 2) {
      reconstruct_with<2>(faces);
    } else if (faces.stencil_size == 4) {
      reconstruct_with<4>(faces);
    } else {
      reconstruct_with<6>(faces);
    }
  }

  void gravity(const poise::BalanceCells& batch) const override {
    batch.set_force([&](std::size_t d) {
      return [by_pressure = batch.coefficients[2 * d], by_density = batch.coefficients[2 * d + 1],
              p = batch.cells.deviation.pressure, rho = batch.cells.deviation.density](int i) {
        return by_pressure[i] * p[i] + by_density[i] * rho[i];
      };
    });
  }

 private:
  template <int Cells>
  static void reconstruct_with(const poise::BalanceFaces& faces) {
    if (faces.dimension == 1) {
      energy_stable::Faces<Cells, 1>(faces).reconstruct();
    } else if (faces.dimension == 2) {
      energy_stable::Faces<Cells, 2>(faces).reconstruct();
    } else {
      energy_stable::Faces<Cells, 3>(faces).reconstruct();
    }
  }

  energy_stable::Dampers dampers_;
};

POISE_PLUGIN(EnergyStable, "energy_stable",
             "Lets no wave gain energy in stable layers; the method for stars and convection")
