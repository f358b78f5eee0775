// Uniform gas whose density is 1/(4 pi G), with a disturbance whose potential is known.
#include <poise/constants.hpp>
#include <poise/problem.hpp>

using poise::Vec3;
using poise::constants::pi;

class Cloud : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("amplitude", amplitude_, "Relative");
    parameters.add("sound_speed", sound_speed_, "For a gamma of 5/3");
    parameters.add("wave", wave_, "A wave vector; without it, a Gaussian blob");
    parameters.add("centre", centre_, "Of the blob");
    parameters.add("width", width_, "Of the blob");
    parameters.add("swirl", swirl_, "The blob's angular velocity about z");
  }
  void defaults(poise::CaseDefaults& defaults) const override {
    defaults.set("eos.type", "ideal_gas");
    defaults.set("time.end", 0);
  }

  [[nodiscard]] poise::Background background(const poise::Site& /*site*/) const override {
    poise::Background gas;
    gas.density = 1 / (4 * pi * poise::constants::gravitation);
    gas.pressure = 0.6 * gas.density * sound_speed_ * sound_speed_;
    gas.total_enthalpy = 0;
    return gas;
  }

  /// A wave is Jeans's growing mode.
  [[nodiscard]] poise::Perturbation perturbation(const poise::Site& site,
                                                 const poise::Background& gas) const override {
    poise::Perturbation change;
    if (wave_.empty()) {
      const Vec3 away = site.position - Vec3{centre_[0], centre_[1], centre_[2]};
      const double shape = std::exp(-dot(away, away) / (width_ * width_));
      change.density = amplitude_ * gas.density * shape;
      change.velocity = swirl_ * shape * cross({0, 0, 1}, site.position);
      return change;
    }
    const Vec3 wave{wave_[0], wave_[1], wave_[2]};
    const double phase = dot(wave, site.position);
    const double growth =
        std::sqrt(std::max(1 - dot(wave, wave) * sound_speed_ * sound_speed_, 0.0));
    change.density = amplitude_ * gas.density * std::cos(phase);
    change.pressure = change.density * sound_speed_ * sound_speed_;
    change.velocity = -amplitude_ * growth * std::sin(phase) / dot(wave, wave) * wave;
    return change;
  }

 private:
  double amplitude_ = 1e-3;
  double sound_speed_ = 1;
  std::vector<double> wave_;
  std::vector<double> centre_{0, 0, 0};
  double width_ = 0.2;
  double swirl_ = 0;
};

POISE_PLUGIN(Cloud, "cloud", "A disturbance that attracts itself, for the tests")
