// Heat that flows down the gradient of the entropy, as unresolved eddies carry it: an energy flux
// of -rho T kappa grad s through each face (Braginsky and Roberts 1995, Geophys. Astrophys. Fluid
// Dyn. 79, 1).
#include <poise/source.hpp>

#include "site.hpp"

class EntropyDiffusion : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters
        .add("diffusivity", diffusivity_, "A constant kappa, in place of the problem's profile")
        .unit("cm^2/s")
        .at_least(0);
    parameters.add("background_diffuses", background_diffuses_,
                   "Whether the background's own gradient carries heat; if not, it is taken to be "
                   "in thermal balance");
  }

  void setup(const poise::Problem& problem, const poise::Eos& /*eos*/,
             const poise::Grid& grid) override {
    problem_ = &problem;
    if (!diffusivity_ && !problem.profile("diffusivity", sources::middle_of(grid))) {
      throw poise::InputError(
          "the problem has no diffusivity profile; give `diffusivity` in cm^2/s");
    }
  }

  [[nodiscard]] bool needs_entropy() const override { return true; }

  [[nodiscard]] std::vector<double> face_coefficients(const poise::Site& site) const override {
    return {diffusivity_ ? *diffusivity_ : problem_->profile("diffusivity", site).value_or(0)};
  }

  void add_to_faces(const poise::SourceFaces& batch) const override {
    poise::vectorized(batch.count, [batch, diffusivity = batch.coefficients[0],
                                    background = background_diffuses_ ? 1.0 : 0.0](int i) {
      batch.energy_flux[i] -=
          diffusivity[i] * batch.density[i] * batch.temperature[i] *
          (background * batch.background_entropy_gradient[i] + batch.entropy_deviation_gradient[i]);
    });
  }

 private:
  std::optional<double> diffusivity_;
  bool background_diffuses_ = false;
  const poise::Problem* problem_ = nullptr;
};

POISE_PLUGIN(EntropyDiffusion, "entropy_diffusion", "Diffusion of heat down the entropy's gradient")
