// What the benchmarks of convection in a rotating shell or sphere share. Lengths are in its depth,
// and times in that squared over the viscosity. Their solutions drift steadily round the axis.
#pragma once

#include <poise/problem.hpp>
#include <poise/text.hpp>

#include "../domain.hpp"
#include "equator.hpp"
#include "layer.hpp"

namespace rotating_shell {

struct Numbers {
  double rayleigh;
  double scale_heights;
  int symmetry;
  /// Gravity goes as the radius to this power, and the Rayleigh number takes it at that radius.
  double gravity_power;
  double gravity_radius;
  double ekman = 1e-3;
  double inner = shell_bottom;  ///< the radius of the bottom
};

class Benchmark : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("rayleigh", numbers_.rayleigh, "Rayleigh number, g d^3 (Delta s/cp)/(nu kappa)")
        .above(0);
    parameters.add("ekman", numbers_.ekman, "Ekman number, nu/(Omega d^2)").above(0);
    parameters.add("rotates", rotates_, "If not, the Ekman number is infinite");
    parameters.add("prandtl", prandtl_, "Prandtl number, nu/kappa").above(0);
    parameters.add("scale_heights", numbers_.scale_heights, "Of the density, across the shell")
        .at_least(1e-6)
        .at_most(8);
    parameters
        .add("contrast", contrast_, "Delta s/cp; the benchmark is the limit in which it vanishes")
        .at_least(1e-10)
        .at_most(0.1);
    parameters
        .add("symmetry", numbers_.symmetry, "Waves round the axis, of which the grid holds one")
        .at_least(1);
    parameters.add("hemisphere", hemisphere_,
                   "Whether the grid ends at the equator, about which the flow is symmetric");
    parameters.add("amplitude", amplitude_, "Of the first perturbation, over the benchmark's")
        .at_least(0)
        .at_most(10);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    defaults.set("grid.type", "spherical");
    defaults.set("grid.r_min", numbers_.inner);
    defaults.set("grid.r_max", numbers_.inner + 1);
    defaults.set("grid.theta_min", 0);
    defaults.set("grid.theta_max", hemisphere_ ? pi / 2 : pi);
    defaults.set("grid.phi_min", 0);
    defaults.set("grid.phi_max", 2 * pi / numbers_.symmetry);
    defaults.add_rival("grid.theta_max", "hemisphere");
    std::vector<double> radii;
    std::vector<double> depths;
    for (int n = 0; n <= 16; ++n) {
      radii.push_back(numbers_.inner + n / 16.0);
      depths.push_back(cell_depth(n / 16.0));
    }
    defaults.set("grid.spacing_heights", radii);
    defaults.set("grid.spacing", depths);
    defaults.set("eos.type", "ideal_gas");
    defaults.set("eos.gamma", gamma);
    defaults.set("eos.mu", poise::constants::gas_constant);
    defaults.set("units", "none");
    defaults.set("wellbalance.type", "energy_stable");
    defaults.set("reconstruction.type", "fifth_order");
    defaults.set_json("sources",
                      std::string(rotates_ ? R"(["rotation", )" : "[") +
                          R"({"type": "viscosity", "kinematic": 1}, "entropy_diffusion"])");
    defaults.set("walls.r.heat", "fixed_entropy");
    defaults.set("solver.tolerance", 1e-3);
    defaults.set("output.history_steps", 20);
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_dimension(grid.dimension(), 3, 3);
    problems::require_round(grid);
    if (const auto law = eos.gamma_law(); !law || law->gamma != gamma) {
      throw poise::InputError("this problem needs an ideal gas with a `gamma` of 1.5");
    }
    const poise::Vec3 end = grid.up({0.5, 0.5, 1});
    const double span = std::fmod(std::atan2(end[1], end[0]) + 2 * pi - 1e-3, 2 * pi) + 1e-3;
    const double waves = numbers_.symmetry * span / (2 * pi);
    const double south = grid.up({0.5, 1, 0.5})[2];
    const double inner = numbers_.inner;
    const double misfit =
        std::abs(grid.height({0, 0, 0}) - inner) + std::abs(grid.height({1, 0, 0}) - inner - 1) +
        std::abs(grid.up({0.5, 0.5, 0})[1]) + std::abs(waves - std::round(waves)) +
        (1 - grid.up({0.5, 0, 0.5})[2]) + std::min(std::abs(south), south + 1);
    if (!(misfit < 1e-3)) {
      throw poise::InputError(std::string("the grid must be the benchmark's ") +
                              (inner > 0 ? "shell" : "sphere") +
                              " or its northern half, with whole waves in "
                              "azimuth from 0; `symmetry` and `hemisphere` choose that");
    }
    equator_.emplace(grid, inner + 0.5, south > -0.5, span);
    copies_ = (south > -0.5 ? 2 : 1) * 2 * pi / span;
    layer_.emplace(inner,
                   numbers_.rayleigh / (prandtl_ * contrast_ *
                                        std::pow(numbers_.gravity_radius, numbers_.gravity_power)),
                   numbers_.gravity_power, contrast_, numbers_.scale_heights);
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    return layer_.value().at(site);
  }

  [[nodiscard]] poise::Perturbation perturbation(const poise::Site& site,
                                                 const poise::Background& state) const override {
    const double sectoral =
        std::pow(std::complex(site.up[0], site.up[1]), numbers_.symmetry).real();
    poise::Perturbation change;
    change.density = state.density * std::expm1(-contrast_ * amplitude_ *
                                                seed(site.height - numbers_.inner) * sectoral);
    return change;
  }

  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const poise::Site& /*site*/) const override {
    if (name == "rotation_rate") {
      return 1 / numbers_.ekman;
    }
    if (name == "breakup_rate") {  // There is no centrifugal force.
      return INFINITY;
    }
    return name == "diffusivity" ? std::optional(1 / prandtl_) : std::nullopt;
  }

  /// Follows the wave's amplitude and phase. Their rates are means since the last mark but one.
  void observe(const poise::Flow& flow) override {
    constexpr double between_marks = 0.02;
    const Equator& equator = equator_.value();
    const std::complex<double> wave =
        equator.amplitude(equator.sample(flow), Equator::rising, numbers_.symmetry);
    now_ = {flow.time(), std::abs(wave),
            now_.phase + std::remainder(std::arg(wave) - now_.phase, 2 * pi)};
    if (later_.size == 0) {
      earlier_ = later_ = now_;
    } else if (now_.time >= later_.time + between_marks) {
      earlier_ = std::exchange(later_, now_);
    }
  }

  [[nodiscard]] std::vector<double*> memory() override {
    std::vector<double*> members;
    for (Mark* mark : {&now_, &later_, &earlier_}) {
      members.insert(members.end(), {&mark->time, &mark->size, &mark->phase});
    }
    return members;
  }

  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    const Equator& equator = equator_.value();
    const Equator::Values values = equator.sample(flow);
    const double place = equator.crossing(values);
    const double span = now_.time - earlier_.time;
    poise::Figures figures = energies(flow);
    figures.insert(
        figures.end(),
        {{"point_entropy", layer_.value().entropy(numbers_.inner + 0.5) +
                               equator.at(values, Equator::entropy, place) / contrast_},
         {"point_velocity_phi", equator.at(values, Equator::zonal, place)},
         {"drift", span > 0 ? (earlier_.phase - now_.phase) / (numbers_.symmetry * span) : 0},
         {"growth_rate", span > 0 ? std::log(now_.size / earlier_.size) / span : 0}});
    return figures;
  }

  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    return history(flow);
  }

 protected:
  explicit Benchmark(const Numbers& numbers) : numbers_(numbers) {}

  /// These take the height above the inner wall: the cells' relative depth, and the entropy of the
  /// first perturbation at the equator.
  [[nodiscard]] virtual double cell_depth(double height) const = 0;
  [[nodiscard]] virtual double seed(double height) const = 0;
  /// What the energies are given in, if the whole shell has this volume.
  [[nodiscard]] virtual double energy_unit(double volume) const = 0;

  [[nodiscard]] int symmetry() const { return numbers_.symmetry; }

  static constexpr double pi = poise::constants::pi;

 private:
  static constexpr double gamma = heat_capacity / polytropic_index;

  struct Mark {
    double time = 0;
    double size = 0;
    double phase = 0;
  };

  /// Of the whole shell: all motion, and the mean flow round the axis.
  [[nodiscard]] poise::Figures energies(const poise::Flow& flow) const {
    const std::size_t count = flow.row(0).count;
    std::array<double, 3> sums{};  // volume, and twice those
    std::vector<double> rings;     // the momentum and the mass of each
    std::vector<double> masses;    // this rank's
    for (int index = 0; index < flow.rows(); ++index) {
      const poise::FlowRow row = flow.row(index);
      const std::size_t first = flow.ring(index).value() * count;
      masses.resize(std::max(masses.size(), first + count));
      rings.resize(2 * masses.size());
      const poise::Vec3 east = cross({0, 0, 1}, poise::vector_at(row.up, 0));
      for (int i = 0; i < row.count; ++i) {
        const double mass = row.volume[i] * row.density(i);
        sums[0] += row.volume[i];
        sums[1] += mass * dot(row.velocity(i), row.velocity(i));
        rings[2 * (first + i)] += mass * dot(row.velocity(i), east) / norm(east);
        rings[2 * (first + i) + 1] += mass;
        masses[first + i] += mass;
      }
    }
    flow.sum_round_rings(rings);
    for (std::size_t n = 0; n < masses.size(); ++n) {
      sums[2] += masses[n] * std::pow(rings[2 * n] / rings[2 * n + 1], 2);
    }
    flow.sum(sums);
    const double scale = 0.5 * copies_ / energy_unit(copies_ * sums[0]);
    return {{"shell_energy", scale * sums[1]}, {"zonal_energy", scale * sums[2]}};
  }

  Numbers numbers_;
  bool rotates_ = true;
  double prandtl_ = 1;
  double contrast_ = 1e-4;
  bool hemisphere_ = true;
  double amplitude_ = 1;
  std::optional<Layer> layer_;
  std::optional<Equator> equator_;
  double copies_ = 1;  ///< of the grid in the whole shell
  Mark now_;
  Mark later_;
  Mark earlier_;
};

}  // namespace rotating_shell
