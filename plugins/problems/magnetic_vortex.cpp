// The magnetised vortex of Balsara (2004), which crosses a periodic box along its diagonal, at any
// Mach number as in Leidi et al. (2022).
#include <cmath>
#include <numbers>

#include "../physics/magnetic_field/names.hpp"
#include "domain.hpp"

namespace {

using poise::Vec3;

class MagneticVortex : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("speed", speed_, "Of the crossing, and of the fastest swirl; sound has 1.29")
        .above(0)
        .at_most(0.5);
    parameters.add("field", given_field_, "The largest Alfven speed; by default `speed`")
        .above(0)
        .at_most(1);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    problems::use_box(defaults, {side, side, "periodic", {128, 128}, 2, 2});
    defaults.set("grid.lower", std::vector{-side / 2, -side / 2});
    defaults.set("grid.upper", std::vector{side / 2, side / 2});
    defaults.set("eos.type", "ideal_gas");
    defaults.set("units", "none");
    defaults.set_json("physics", R"(["magnetic_field"])");
    defaults.set("time.end", side * std::numbers::sqrt2 / speed_);
  }

  void setup(const poise::Eos& /*eos*/, const poise::Grid& grid) override {
    problems::require_plane(grid);
    extent_ = problems::last_corner(grid) - problems::first_corner(grid);
    centre_ = problems::first_corner(grid) + 0.5 * extent_;
  }

  [[nodiscard]] poise::Background background(const poise::Site& /*site*/) const override {
    poise::Background state;
    state.density = state.pressure = 1;
    state.total_enthalpy = 0;
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& /*background*/) const override {
    const Vec3 away = site.position - centre_;
    poise::Perturbation vortex;
    vortex.velocity = speed_ * swirl(away) + drift();
    vortex.pressure = 0.5 * std::pow(bell(away), 2) *
                      (field() * field() * (1 - dot(away, away)) - speed_ * speed_);
    return vortex;
  }

  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const poise::Site& site) const override {
    return name == magnetic::potential_names[2]
               ? std::optional(gauss() * bell(site.position - centre_))
               : std::nullopt;
  }

  void observe(const poise::Flow& flow) override {
    if (first_square_ == 0) {
      first_square_ = compare(flow).square;
    }
  }
  [[nodiscard]] std::vector<double*> memory() override { return {&first_square_}; }

  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    if (!magnetic::present(flow)) {
      return {};
    }
    const Sums sums = compare(flow);
    return {{"field_error", sums.error / sums.size},
            {"magnetic_energy_ratio", first_square_ > 0 ? sums.square / first_square_ : 1}};
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Balsara (2004), ApJS 151, 149", "Leidi et al. (2022), A&A 668, A143"};
  }

 private:
  static constexpr double side = 10;

  /// Over the volume: of the error's size, of the exact field's, and of the field's square.
  struct Sums {
    double error;
    double size;
    double square;
  };

  [[nodiscard]] double field() const { return given_field_.value_or(speed_); }
  [[nodiscard]] double gauss() const { return field() * std::sqrt(magnetic::four_pi); }
  [[nodiscard]] Vec3 drift() const { return (speed_ / std::numbers::sqrt2) * Vec3{1, 1}; }
  static double bell(const Vec3& away) { return std::exp(0.5 * (1 - dot(away, away))); }
  static Vec3 swirl(const Vec3& away) { return bell(away) * Vec3{-away[1], away[0]}; }

  [[nodiscard]] Sums compare(const poise::Flow& flow) const {
    std::array<double, 3> sums{};
    for (int index = 0; index < flow.rows() && magnetic::present(flow); ++index) {
      const magnetic::VectorRow found(flow, magnetic::field_name, index);
      const poise::FlowRow row = flow.row(index);
      for (int i = 0; i < row.count; ++i) {
        const Vec3 away = poise::vector_at(row.position, i) - centre_ - flow.time() * drift();
        const Vec3 exact = gauss() * swirl({std::remainder(away[0], extent_[0]),
                                            std::remainder(away[1], extent_[1])});
        sums[0] += row.volume[i] * norm(found[i] - exact);
        sums[1] += row.volume[i] * norm(exact);
        sums[2] += row.volume[i] * dot(found[i], found[i]);
      }
    }
    flow.sum(sums);
    return {sums[0], sums[1], sums[2]};
  }

  double speed_ = 1e-2;
  std::optional<double> given_field_;
  Vec3 extent_;
  Vec3 centre_;
  double first_square_ = 0;
};

}  // namespace

POISE_PLUGIN(
    MagneticVortex, "magnetic_vortex",
    "A magnetised vortex that crosses a box, which shows the field's error and dissipation")
