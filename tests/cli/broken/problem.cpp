#include <poise/problem.hpp>

#include "faulty.hpp"

class Broken : public Faulty<poise::Problem> {
 public:
  void defaults(poise::CaseDefaults& defaults) const override {
    defaults.set("grid.cells", std::vector{8, 8});
    defaults.set("boundaries.y", "dirichlet");
    defaults.set("time.end", 1);
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    poise::Background state;
    state.density = std::exp(-site.height) - 2 * is("background");
    state.pressure = std::exp(-site.height) * (1 + 0.001 * is("force balance"));
    state.potential = site.height * (1 - 2 * is("potential"));
    state.gravity = -1 * site.up;
    state.velocity = is("steady transport") * site.up;
    state.total_enthalpy = (1 - is("total enthalpy")) * state.potential;
    state.species.resize(species().size());
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& /*site*/, const poise::Background& /*background*/) const override {
    return {-2 * is("initial state"), 0, {}, {}};
  }

  [[nodiscard]] std::vector<poise::Species> species() const override {
    return is("species name") > 0 ? std::vector<poise::Species>{{"c/o"}}
                                  : std::vector<poise::Species>{};
  }
  [[nodiscard]] std::map<std::string, poise::Table> tables() const override {
    return {{is("table name") > 0 ? "history" : "notes", {}}};
  }

  [[nodiscard]] poise::Figures results(const poise::Flow& /*flow*/) const override {
    return {{"ratio", 1 / (1 - is("figures"))}};
  }
};

POISE_PLUGIN(Broken, "broken", "For the tests of verify")
