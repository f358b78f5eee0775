// The parabola through the means of three cells: van Leer's (1977) scheme with kappa = 1/3.
#include <poise/reconstruction.hpp>

class Parabolic : public poise::Reconstruction {
 public:
  [[nodiscard]] int reach() const override { return 2; }
  [[nodiscard]] std::vector<double> jump_weights() const override { return {1.0 / 6, 1.0 / 3}; }

  void reconstruct(int count, const poise::Stencil& cells, poise::Out left,
                   poise::Out right) const override {
    poise::reconstruct_edges(count, cells, left, right,
                             [](double behind, double here, double ahead) {
                               return here + (2 * (ahead - here) + (here - behind)) * (1.0 / 6);
                             });
  }
};

POISE_PLUGIN(Parabolic, "parabolic", "An unlimited, upwind-biased parabola; third order on a line")
