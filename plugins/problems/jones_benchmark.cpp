// The hydrodynamic case of Jones et al. (2011, Icarus 216, 120): anelastic convection in a rotating
// shell five density scale heights deep, round a point mass, with walls that are free of stress.
#include "rotating_shell/benchmark.hpp"

class JonesBenchmark : public rotating_shell::Benchmark {
 public:
  JonesBenchmark()
      : Benchmark({.rayleigh = 351806,
                   .scale_heights = 5,
                   .symmetry = 19,
                   .gravity_power = -2,
                   .gravity_radius = 1}) {}

  void defaults(poise::CaseDefaults& defaults) const override {
    Benchmark::defaults(defaults);
    defaults.set("grid.cells", defaults.cells({40, 40, 16}));
    defaults.set("time.end", 0.6);
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Jones et al. (2011), Icarus 216, 120"};
  }

 private:
  /// Thin at the top, where the scale height is short.
  [[nodiscard]] double cell_depth(double height) const override { return 1 - 0.8 * height; }
  [[nodiscard]] double seed(double height) const override {
    return 0.01 * (1 - std::cos(2 * pi * height));
  }
  /// The benchmark gives integrals.
  [[nodiscard]] double energy_unit(double /*volume*/) const override { return 1; }
};

POISE_PLUGIN(
    JonesBenchmark, "jones_benchmark",
    "Anelastic convection in a rotating shell: the hydrodynamic case of Jones et al. (2011)")
