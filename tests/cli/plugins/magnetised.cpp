// Magnetic set-ups whose fate is known, in a uniform gas. Fields are given as Alfven speeds.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>
#include <poise/problem.hpp>

using poise::Vec3;
using poise::constants::pi;

class Magnetised : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("kind", kind_, "Which")
        .one_of({"alfven", "orszag_tang", "roberts", "poloidal", "toroidal", "blob", "stirred"});
    parameters.add("amplitude", amplitude_, "Of the field, and of a flow that goes with it");
    parameters.add("pressure", pressure_, "Of the gas");
    parameters.add("wave", wave_, "The Alfven wave's vector, or the blob's centre");
    parameters.add("drift", drift_, "A uniform flow");
    parameters.add("spin", spin_, "The angular velocity of the background about z");
    parameters.add("degree", degree_, "Of a mode, which is 1 or 2");
    parameters.add("tilt", tilt_, "Its axis's angle from z");
    parameters.add("radial", radial_, "Its wavenumber, and its parts of j and y");
  }
  void defaults(poise::CaseDefaults& defaults) const override {
    defaults.set("eos.type", "ideal_gas");
    defaults.set_json("physics", R"(["magnetic_field"])");
  }
  void setup(const poise::Eos& /*eos*/, const poise::Grid& grid) override {
    solid_ = grid.dimension() == 3;
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    poise::Background gas;
    gas.density = kind_ == "orszag_tang" ? 25 / (36 * pi) : 1;
    gas.pressure = kind_ == "orszag_tang" ? 5 / (12 * pi) : pressure_;
    gas.velocity = spin_ * cross({0, 0, 1}, site.position);
    gas.pressure += 0.5 * dot(gas.velocity, gas.velocity);
    return gas;
  }

  [[nodiscard]] poise::Perturbation perturbation(const poise::Site& site,
                                                 const poise::Background& /*gas*/) const override {
    const Vec3& x = site.position;
    poise::Perturbation change;
    change.velocity = vector_of(drift_);
    if (kind_ == "alfven") {
      const Vec3 field = cross(vector_of(wave_), helix(x, pi / 2));
      change.velocity = change.velocity - field;
      change.pressure -= 0.5 * dot(field, field);
    } else if (kind_ == "orszag_tang") {
      change.velocity = {-std::sin(2 * pi * x[1]), std::sin(2 * pi * x[0])};
    } else if (kind_ == "roberts") {  // Its vorticity lies along it, and so it is steady.
      change.velocity = {std::cos(x[1]) - std::cos(x[2]), std::sin(x[2]), std::sin(x[1])};
      change.pressure = -0.5 * dot(change.velocity, change.velocity);
    } else if (kind_ == "stirred") {  // Hill's vortex, which fills the unit sphere
      const Vec3 along{0.8, 0, solid_ ? 0.6 : 0};
      change.velocity = change.velocity + 1e-3 * ((1 - 2 * dot(x, x)) * along + dot(along, x) * x);
    }
    return change;
  }

  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const poise::Site& site) const override {
    if (!name.starts_with("vector_potential_") || kind_ == "roberts" || kind_ == "stirred") {
      return std::nullopt;
    }
    return std::sqrt(4 * pi) * potential(site.position)[name.back() - 'x'];
  }

 private:
  static Vec3 vector_of(const std::vector<double>& parts) { return {parts[0], parts[1], parts[2]}; }

  /// The potential of an Alfven wave. In 3D its polarisation is circular.
  [[nodiscard]] Vec3 helix(const Vec3& x, double shift) const {
    const Vec3 wave = vector_of(wave_);
    const Vec3 across = cross(wave, {0, 0, 1});
    const Vec3 first = (1 / norm(across)) * across;
    const Vec3 second = (1 / norm(wave)) * cross(first, wave);
    const double phase = dot(wave, x) + shift;
    return amplitude_ / norm(wave) *
           (std::cos(phase) * second + (solid_ ? std::sin(phase) : 0) * first);
  }

  [[nodiscard]] Vec3 potential(const Vec3& x) const {
    if (kind_ == "alfven") {
      return helix(x, 0);
    }
    if (kind_ == "orszag_tang") {
      return {
          0, 0,
          (std::cos(2 * pi * x[1]) + 0.5 * std::cos(4 * pi * x[0])) / std::pow(4 * pi, 1.5) * 2};
    }
    if (kind_ == "blob") {
      const Vec3 away = x - vector_of(wave_);
      return amplitude_ * std::exp(-dot(away, away) / 0.04) * Vec3{0.3, 0.5, 0.8};
    }
    const double r = norm(x);
    if (r == 0) {
      return {};
    }
    const Vec3 axis{std::sin(tilt_), 0, std::cos(tilt_)};
    const double cosine = dot(axis, x) / r;
    const double radial = amplitude_ * (radial_[1] * std::sph_bessel(degree_, radial_[0] * r) +
                                        radial_[2] * std::sph_neumann(degree_, radial_[0] * r));
    return kind_ == "toroidal" ? radial * std::legendre(degree_, std::clamp(cosine, -1.0, 1.0)) * x
                               : radial * (degree_ == 1 ? 1 : 3 * cosine) / r * cross(axis, x);
  }

  std::string kind_ = "alfven";
  double amplitude_ = 1e-4;
  double pressure_ = 1;
  std::vector<double> wave_{0, 0, 0};
  std::vector<double> drift_{0, 0, 0};
  double spin_ = 0;
  int degree_ = 1;
  double tilt_ = 0;
  std::vector<double> radial_{1, 1, 0};
  bool solid_ = true;
};

POISE_PLUGIN(Magnetised, "magnetised", "For the tests of magnetic fields")
