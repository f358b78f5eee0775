// Convection between two plates, in a polytrope of ideal gas with constant conductivity and dynamic
// viscosity (Hurlburt, Toomre and Massaguer 1984, ApJ 282, 557). The depth, and the density,
// pressure and temperature at the top, are one.
#include <poise/constants.hpp>
#include <poise/eos_inversion.hpp>

#include "domain.hpp"

using poise::number_text;
using poise::constants::pi;

class RayleighBenard : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("rayleigh", rayleigh_, "Rayleigh number, at half the depth").above(0);
    parameters.add("prandtl", prandtl_, "Prandtl number: viscosity times cp over conductivity")
        .above(0);
    parameters.add("theta", theta_, "Temperature difference between the plates, over the top's")
        .above(0);
    parameters.add("m", index_, "Polytropic index: the density is the temperature to this power")
        .above(-1);
    parameters.add("aspect", aspect_, "Width over depth").above(0);
    parameters.add("plates", plates_, "Whether the gas slides along the top and the bottom")
        .one_of({"stress_free", "no_slip"});
    parameters
        .add("amplitude", amplitude_,
             "Of one wave of density across the box, over the unstable layer's contrast")
        .at_least(0)
        .at_most(1);
    parameters
        .add("free_falls", free_falls_,
             "Length of the run, unless `time.end` is set; `nusselt` is a mean over its last part")
        .above(0);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    problems::use_box(defaults, {aspect_, 1, "wall", {64, 48}, 2, 3});
    const std::string walls = std::string("walls.") + "xyz"[defaults.cells({0, 0}).size() - 1];
    defaults.set_json(walls, R"({"heat": "fixed_temperature", "velocity": ")" + plates_ + "\"}");
    defaults.set("eos.type", "ideal_gas");
    defaults.set("eos.mu", poise::constants::gas_constant);
    defaults.set("units", "none");
    defaults.set_json("sources", R"(["viscosity", "thermal_diffusion"])");
    defaults.add_rival("time.end", "free_falls");
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_plane(grid);
    if (!eos.gamma_law()) {
      throw poise::InputError("this problem needs an ideal gas");
    }
    const int up = grid.dimension() - 1;
    const poise::Vec3 extent = problems::last_corner(grid) - problems::first_corner(grid);
    if (problems::first_corner(grid)[up] != 0 || std::abs(extent[up] - 1) > 1e-12) {
      throw poise::InputError("the grid must reach from height 0 to 1; `aspect` sets its width");
    }
    width_ = extent;
    dimension_ = grid.dimension();
    const poise::ThermoState top = state_from_pressure(eos, 1, 1, {});
    top_temperature_ = top.temperature;
    // The heat capacity and the gradient are in units of p/rho.
    const double cp = 1 / top.nabla_ad();
    excess_gradient_ = theta_ - gravity() / cp;
    if (!(excess_gradient_ > 1e-12 * theta_)) {
      throw poise::InputError("`m` is " + number_text(index_) + ", but only a layer with m below " +
                              number_text(std::round(1e6 * (cp - 1)) / 1e6) + " can convect");
    }
    const double middle = 1 + theta_ / 2;
    free_fall_time_ = std::sqrt(middle / (gravity() * excess_gradient_));
    viscosity_ = std::pow(middle, index_) * std::sqrt(prandtl_ / rayleigh_) / free_fall_time_;
    conductivity_ = viscosity_ * cp / (prandtl_ * top_temperature_);
    conducted_ = conductivity_ * excess_gradient_ * top_temperature_;
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    const double warming = theta_ * (1 - site.height);
    poise::Background state;
    state.density = std::exp(index_ * std::log1p(warming));
    state.pressure = state.density * (1 + warming);
    state.temperature = top_temperature_ * (1 + warming);
    state.potential = gravity() * site.height;
    state.gravity = -gravity() * site.up;
    state.total_enthalpy =
        -gravity() * excess_gradient_ / (theta_ - excess_gradient_) * site.height;
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(const poise::Site& site,
                                                 const poise::Background& state) const override {
    // In 3D a weaker wave lies across the first.
    const double wave =
        std::cos(2 * pi * site.position[0] / width_[0]) +
        (dimension_ == 3 ? 0.5 * std::cos(2 * pi * site.position[1] / width_[1]) : 0);
    poise::Perturbation change;
    change.density = amplitude_ * contrast() * state.density * wave * std::sin(pi * site.height);
    return change;
  }
  [[nodiscard]] double noise() const override { return 1e-2 * amplitude_ * contrast(); }

  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const poise::Site& /*site*/) const override {
    if (name == "viscosity") {
      return viscosity_;
    }
    return name == "conductivity" ? std::optional(conductivity_) : std::nullopt;
  }

  /// Marks are set whenever the time has grown by 2^(1/2). The mean starts at the last but one, and
  /// so covers the last 30 to 50% of the run, however long that is.
  void observe(const poise::Flow& flow) override {
    const std::array<double, 2> now = nusselt(flow);
    const double value = 0.5 * (now[0] + now[1]);
    if (started_ == 0) {
      started_ = 1;
      time_ = earlier_.time = later_.time = flow.time();
    }
    integral_ += 0.5 * (value + last_) * (flow.time() - time_);
    time_ = flow.time();
    last_ = value;
    if (time_ >= std::max(std::numbers::sqrt2 * later_.time, free_fall_time_)) {
      earlier_ = std::exchange(later_, {time_, integral_});
    }
  }
  [[nodiscard]] std::vector<double*> memory() override {
    return {&started_,          &time_,       &last_,          &integral_, &earlier_.time,
            &earlier_.integral, &later_.time, &later_.integral};
  }
  [[nodiscard]] std::optional<double> progress() const override {
    return time_ / (free_falls_ * free_fall_time_);
  }
  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    const std::array<double, 2> now = nusselt(flow);
    return {{"nusselt_bottom", now[0]}, {"nusselt_top", now[1]}};
  }
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    const double span = time_ - earlier_.time;
    poise::Figures figures{{"nusselt", span > 0 ? (integral_ - earlier_.integral) / span : last_}};
    std::ranges::copy(history(flow), std::back_inserter(figures));
    figures.insert(figures.end(), {{"viscosity", viscosity_},
                                   {"conductivity", conductivity_},
                                   {"free_fall_time", free_fall_time_}});
    return figures;
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Hurlburt, Toomre and Massaguer (1984), ApJ 282, 557"};
  }

 private:
  struct Mark {
    double time = 0;
    double integral = 0;
  };

  [[nodiscard]] double gravity() const { return (index_ + 1) * theta_; }
  [[nodiscard]] double contrast() const { return excess_gradient_ / (1 + theta_); }

  /// At each plate: the heat flux over that at rest, both less what an adiabat would conduct.
  [[nodiscard]] std::array<double, 2> nusselt(const poise::Flow& flow) const {
    std::array<double, 4> sums{};  // of the flux and of the area, at each plate
    for (int index = 0; index < flow.rows(); ++index) {
      const poise::FlowRow row = flow.row(index);
      for (const int end : {0, 1}) {
        const double distance = std::abs(row.height[0] - end);
        for (int i = 0; i < row.count && distance < 0.75 * row.thickness[0]; ++i) {
          const double area = row.volume[i] / row.thickness[i];
          sums[end] +=
              area * (2 * end - 1) * conductivity_ * row.deviation.temperature[i] / distance;
          sums[2 + end] += area;
        }
      }
    }
    flow.sum(sums);
    return {1 + sums[0] / (sums[2] * conducted_), 1 + sums[1] / (sums[3] * conducted_)};
  }

  double rayleigh_ = 1e4;
  double prandtl_ = 1;
  double theta_ = 1;
  double index_ = 1;
  double aspect_ = 2 * std::numbers::sqrt2;
  std::string plates_ = "stress_free";
  double amplitude_ = 0.01;
  double free_falls_ = 200;

  int dimension_ = 2;
  poise::Vec3 width_;
  double top_temperature_ = 1;  ///< K
  double excess_gradient_ = 0;  ///< over the adiabatic one
  double free_fall_time_ = 1;
  double viscosity_ = 0;
  double conductivity_ = 0;
  double conducted_ = 0;  ///< the flux at rest, less an adiabat's

  double started_ = 0;
  double time_ = 0;
  double last_ = 0;
  double integral_ = 0;  ///< of the Nusselt number over time
  Mark earlier_;
  Mark later_;
};

POISE_PLUGIN(RayleighBenard, "rayleigh_benard",
             "Viscous, conducting convection between two plates, in a polytrope")
