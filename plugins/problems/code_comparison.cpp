// The problem on which five codes were compared, in its own units: heated convection that eats into
// a stable layer of lighter fluid, as in a star's oxygen-burning shell.
#include "balancing.hpp"
#include "convection.hpp"

using poise::constants::pi;

class CodeComparison : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("heating_boost", boost_, "Factor on the heating").at_least(0);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    const std::vector<int> cells = defaults.cells({128, 128});
    std::vector<double> lower(cells.size(), -1);
    std::vector<double> upper(cells.size(), 1);
    lower.back() = bottom;
    upper.back() = top;
    defaults.set("units", "none");
    defaults.set("grid.cells", cells);
    defaults.set("grid.lower", lower);
    defaults.set("grid.upper", upper);
    defaults.set(std::string("boundaries.") + "xyz"[cells.size() - 1], "wall");
    defaults.set_json("eos", R"({"type": "fluids", "gas_constant": 1})");
    problems::prefer_energy_stable(defaults);
    // It is the nearer to the parabolas of PROMPI, with which it is compared.
    if (const std::string method = defaults.reconstruction("fifth_order");
        method == "linear" || method == "fifth_order") {
      defaults.set("reconstruction.type", method);
      defaults.set("reconstruction.species_limiter", method == "linear" ? "mc" : "bounded");
    }
    defaults.set_json("sources", R"([{"type": "heating", "modulation": 0}])");
    defaults.set("solver.tolerance", 1e-3);
    defaults.set("time.end", 2000);
    defaults.set("output.history_steps", 10);
    defaults.set_json("output.boundaries",
                      R"({"marker": "light", "margin": 0.1, "history": true})");
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    if (grid.height({0, 0, 0}) < bottom || grid.height({1, 1, 1}) > top) {
      throw poise::InputError("the grid must lie between the heights 1 and 3");
    }
    three_dimensions_ = grid.dimension() == 3;
    constexpr double pressure = 0.6;
    const auto composition = [](double y) { return poise::Composition{mu(y), 0}; };
    layer_.emplace(
        eos,
        poise::Layering{
            .height = bottom,
            .pressure = pressure,
            .temperature = state_from_pressure(eos, 1, pressure, composition(bottom)).temperature,
            .step = edge / 10,
            .kinks = {bottom + edge, 2 - edge, 2 + edge, top - edge, top},
            .gravity = gravity,
            .composition = composition,
            .polytropic_exponent = [](double y) { return std::lerp(5.0 / 3, 1.3, above(y)); }});
  }

  [[nodiscard]] std::vector<poise::Species> species() const override {
    return {poise::Species::fluid("heavy", heavy), poise::Species::fluid("light", light)};
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    poise::Background state = layer_.value().at(site);
    const double fraction = light * above(site.height) / mu(site.height);
    state.species = {1 - fraction, fraction};
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& /*background*/) const override {
    const double x = pi * site.position[0];
    const double z = three_dimensions_ ? pi * site.position[1] : 0;
    poise::Perturbation seed;
    seed.density = 5e-5 *
                   problems::mean_cosine({{}, site.height, {}, site.height, site.height},
                                         bottom + edge, edge) *
                   (std::sin(3 * x) + std::cos(x)) * (std::sin(3 * z) - std::cos(z));
    return seed;
  }

  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const poise::Site& site) const override {
    if (name == "convection") {
      return site.height < 2 ? 1 : 0;
    }
    if (name != "heating") {
      return std::nullopt;
    }
    return boost_ * 3.795720e-4 * problems::mean_cosine(site, bottom + edge, edge);
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Andrassy et al. (2022), A&A 659, A193"};
  }

 private:
  static constexpr double bottom = 1;
  static constexpr double top = 3;
  static constexpr double edge = 1.0 / 16;
  static constexpr double heavy = 1.848;
  static constexpr double light = 1.802;

  /// The light fluid's share of the volume.
  static double above(double y) { return problems::sine_step((y - 2) / edge); }
  static double mu(double y) { return std::lerp(heavy, light, above(y)); }
  /// It fades at the walls.
  static double gravity(double y) {
    return 1.414870 * std::pow(y, -1.25) *
           problems::sine_step(2 * std::min(y - bottom, top - y) / edge - 1);
  }

  double boost_ = 1;
  bool three_dimensions_ = false;
  std::optional<poise::Stratification> layer_;
};

POISE_PLUGIN(CodeComparison, "code_comparison",
             "The five-code comparison of Andrassy et al. (2022): convective entrainment")
