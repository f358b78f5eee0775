// Benchmark 1 of Marti et al. (2014, Geophys. J. Int. 197, 119): Boussinesq convection in a
// rotating sphere that is heated evenly, with a wall that is free of stress. Delta s is the
// entropy's gradient at the wall times the radius. Their Ekman number is half of this one, and
// their Rayleigh number is this one times their Ekman number.
#include "rotating_shell/benchmark.hpp"

class MartiBenchmark : public rotating_shell::Benchmark {
 public:
  MartiBenchmark()
      : Benchmark({.rayleigh = 95 / 3e-4,
                   .scale_heights = 1e-4,
                   .symmetry = 3,
                   .gravity_power = 1,
                   .gravity_radius = 1,
                   .ekman = 6e-4,
                   .inner = 0}) {}

  void defaults(poise::CaseDefaults& defaults) const override {
    Benchmark::defaults(defaults);
    defaults.set("grid.cells", defaults.cells({32, 24, 32}));
    // No layer is stable, and this method's mass fluxes are of higher order round the axis.
    defaults.set("wellbalance.type", "deviation");
    defaults.set("time.end", 0.8);
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Marti et al. (2014), Geophys. J. Int. 197, 119"};
  }

 private:
  [[nodiscard]] double cell_depth(double /*height*/) const override { return 1; }
  [[nodiscard]] double seed(double r) const override {
    return 0.1 / 8 * std::sqrt(70 / pi) * std::pow(r, symmetry()) * (1 - r * r);
  }
  /// The benchmark gives integrals.
  [[nodiscard]] double energy_unit(double /*volume*/) const override { return 1; }
};

POISE_PLUGIN(MartiBenchmark, "marti_benchmark",
             "Boussinesq convection in a heated sphere: benchmark 1 of Marti et al. (2014)")
