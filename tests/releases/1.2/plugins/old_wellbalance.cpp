// Reconstructs the deviations of density and pressure, and lets gravity act on the excess density
// alone. The background then cancels exactly.
#include <poise/wellbalance.hpp>

class OldWellbalance : public poise::WellBalance {
 public:
  // Poise refuses a case that lacks what the method needs.
  [[nodiscard]] poise::BalanceTraits traits() const override {
    return {.needs_background_at_rest = true};
  }

  // Fills both sides of a row of faces. `reconstruct_from` takes variables of your own.
  void reconstruct(const poise::BalanceFaces& faces) const override {
    faces.reconstruct_deviation(faces.density);
    faces.reconstruct_deviation(faces.thermal);
    for (int axis = 0; axis < faces.dimension; ++axis) {
      faces.reconstruct_deviation(faces.velocity[axis]);
    }
  }

  // Gravity, less the background's pressure gradient, which the fluxes leave out.
  void gravity(const poise::BalanceCells& batch) const override {
    for (int axis = 0; axis < batch.cells.dimension; ++axis) {
      const auto fill = [force = batch.force[axis], excess = batch.cells.deviation.density,
                         gravity = batch.cells.background.gravity[axis]](int i) {
        force[i] = excess[i] * gravity[i];
      };
      poise::vectorized(batch.cells.count, fill);
    }
  }
};

POISE_PLUGIN(OldWellbalance, "old_wellbalance",
             "Balances a background at rest by evolving deviations from it")
