// The deviation method (Berberich, Chandrashekar and Klingenberg 2021, Computers & Fluids 219,
// 104858): discretise the equations for the deviation from a known stationary state.
#include <poise/past_walls.hpp>
#include <poise/wellbalance.hpp>

class Deviation : public poise::WellBalance {
 public:
  [[nodiscard]] poise::BalanceTraits traits() const override {
    return {.subtracts_background_fluxes = true};
  }

  void reconstruct(const poise::BalanceFaces& faces) const override {
    poise::past_walls::reconstruct_deviations(faces);
  }

  void gravity(const poise::BalanceCells& batch) const override { batch.set_buoyancy(); }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Berberich, Chandrashekar and Klingenberg (2021), Computers & Fluids 219, 104858"};
  }
};

POISE_PLUGIN(
    Deviation, "deviation",
    "Reconstructs deviations from the background; keeps any stationary state, moving or not")
