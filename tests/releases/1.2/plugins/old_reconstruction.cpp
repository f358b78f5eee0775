// Van Leer's kappa schemes: -1 is fully upwind, 0 is Fromm's, and 1/3 is of third order.
#include <poise/reconstruction.hpp>

class OldReconstruction : public poise::Reconstruction {
 public:
  void declare(poise::Parameters& parameters) override {
    poise::Reconstruction::declare(parameters);  // `variables`
    parameters.add("kappa", kappa_, "Weight of the downwind difference").at_least(-1).at_most(1);
  }

  // Cells read on each side of a face.
  [[nodiscard]] int reach() const override { return 2; }

  void reconstruct(int count, const poise::Stencil& cells, poise::Out left,
                   poise::Out right) const override {
    // The value on the face between `here` and `ahead`. Poise mirrors it for the other side.
    const auto edge = [kappa = kappa_](double behind, double here, double ahead) {
      return here + 0.25 * ((1 - kappa) * (here - behind) + (1 + kappa) * (ahead - here));
    };
    poise::reconstruct_edges(count, cells, left, right, edge);
  }

 private:
  double kappa_ = 1.0 / 3;
};

POISE_PLUGIN(OldReconstruction, "old_reconstruction",
             "The kappa family of unlimited reconstructions")
