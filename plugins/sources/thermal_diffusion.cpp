// Conduction, or radiation in the diffusion limit: an energy flux of -K grad T through each face.
#include <poise/source.hpp>

#include "site.hpp"

class ThermalDiffusion : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("conductivity", conductivity_, "A constant K, in place of the problem's profile")
        .unit("erg/(cm s K)")
        .at_least(0);
    parameters.add("background_conducts", background_conducts_,
                   "Whether the background's own gradient carries heat; if not, it is taken to be "
                   "in thermal balance");
  }

  void setup(const poise::Problem& problem, const poise::Eos& /*eos*/,
             const poise::Grid& grid) override {
    problem_ = &problem;
    if (!conductivity_ && !problem.profile("conductivity", sources::middle_of(grid))) {
      throw poise::InputError(
          "the problem has no conductivity profile; give `conductivity` in erg/(cm s K)");
    }
  }

  [[nodiscard]] bool needs_temperature() const override { return true; }

  [[nodiscard]] std::vector<double> face_coefficients(const poise::Site& site) const override {
    return {conductivity_ ? *conductivity_ : problem_->profile("conductivity", site).value_or(0)};
  }

  void add_to_faces(const poise::SourceFaces& batch) const override {
    poise::vectorized(batch.count, [batch, conductivity = batch.coefficients[0],
                                    background = background_conducts_ ? 1.0 : 0.0](int i) {
      batch.energy_flux[i] -=
          conductivity[i] * (background * batch.background_temperature_gradient[i] +
                             batch.temperature_deviation_gradient[i]);
    });
  }

 private:
  std::optional<double> conductivity_;
  bool background_conducts_ = false;
  const poise::Problem* problem_ = nullptr;
};

POISE_PLUGIN(ThermalDiffusion, "thermal_diffusion", "Conservative diffusion of heat")
