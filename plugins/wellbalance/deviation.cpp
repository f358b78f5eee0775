// The deviation method (Berberich, Chandrashekar and Klingenberg 2021, Computers & Fluids 219,
// 104858): discretise the equations for the deviation from a known stationary state.
#include <poise/wellbalance.hpp>

class Deviation : public poise::WellBalance {
 public:
  [[nodiscard]] poise::BalanceTraits traits() const override {
    return {.subtracts_background_fluxes = true};
  }

  void reconstruct(const poise::BalanceFaces& faces) const override {
    faces.reconstruct_deviation(faces.density);
    faces.reconstruct_deviation(faces.thermal);
    for (int d = 0; d < faces.dimension; ++d) {
      faces.reconstruct_deviation(faces.velocity[d]);
    }
  }

  void gravity(const poise::BalanceCells& batch) const override { batch.set_buoyancy(); }
};

POISE_PLUGIN(
    Deviation, "deviation",
    "Reconstructs deviations from the background; keeps any stationary state, moving or not")
