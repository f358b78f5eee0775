// Case 0 of Christensen et al. (2001, Phys. Earth Planet. Inter. 128, 25): Boussinesq convection in
// a rotating shell with no-slip walls, under a gravity that rises with the radius. A gas that is
// all but unstratified stands in for the liquid, and its entropy for the temperature.
#include "rotating_shell/benchmark.hpp"

class ChristensenBenchmark : public rotating_shell::Benchmark {
 public:
  ChristensenBenchmark()
      : Benchmark({.rayleigh = 1e5,
                   .scale_heights = 1e-4,
                   .symmetry = 4,
                   .gravity_power = 1,
                   .gravity_radius = rotating_shell::shell_bottom + 1}) {}

  void defaults(poise::CaseDefaults& defaults) const override {
    Benchmark::defaults(defaults);
    defaults.set("grid.cells", defaults.cells({32, 32, 48}));
    defaults.set("walls.r.velocity", "no_slip");
    defaults.set("time.end", 0.4);
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Christensen et al. (2001), Phys. Earth Planet. Inter. 128, 25"};
  }

 private:
  /// Thin at both walls, for the Ekman layers.
  [[nodiscard]] double cell_depth(double height) const override {
    return 0.25 + 0.75 * std::sin(pi * height);
  }
  [[nodiscard]] double seed(double height) const override {
    return 21 / std::sqrt(17920 * pi) * std::pow(4 * height * (1 - height), 3);
  }
  /// The benchmark gives means.
  [[nodiscard]] double energy_unit(double volume) const override { return volume; }
};

POISE_PLUGIN(ChristensenBenchmark, "christensen_benchmark",
             "Boussinesq convection in a rotating shell: case 0 of Christensen et al. (2001)")
