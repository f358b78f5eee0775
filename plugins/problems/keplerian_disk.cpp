// A uniform disk in Keplerian rotation, with G M = 1 (Gaburro, Castro and Dumbser 2018; Edelmann
// et al. 2021, section 5.4). A dense blob is sheared into a band, which should keep its radius.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>

#include "domain.hpp"

class KeplerianDisk : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("blob_density", blob_density_, "Density in the blob; the disk's is 1")
        .unit("g/cm^3")
        .above(0);
    parameters.add("orbits", orbits_, "Length of the run, in periods at the blob's centre")
        .above(0);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    const std::string type = defaults.grid_type("polar");
    if (type == "cartesian" || type == "spherical" || type == "axisymmetric" ||
        type == "cubed_sphere") {
      throw poise::InputError("this problem is an annulus, so `grid.type` cannot be \"" + type +
                              R"("; use "polar")");
    }
    defaults.set("grid.type", type);
    defaults.set("grid.cells", defaults.cells({20, 70}));
    if (type == "polar") {
      defaults.set("grid.r_min", 1);
      defaults.set("grid.r_max", 2);
    }
    // The test's control is the plain scheme, whose disk sinks as it loses angular momentum.
    if (defaults.wellbalance("") == "none") {
      defaults.set_json("conserve_angular_momentum", "false");
    }
    defaults.set("eos.type", "ideal_gas");
    defaults.set("eos.gamma", 1.4);
    defaults.set("time.integrator", "rk3");
    defaults.set("time.end", orbits_ * period());
    defaults.add_rival("time.end", "orbits");
    defaults.set("time.step.type", "cfl_uc");
    defaults.set("time.step.cfl", 0.4);
    defaults.set("output.history_steps", 200);
  }

  void setup(const poise::Eos& /*eos*/, const poise::Grid& grid) override {
    problems::require_dimension(grid.dimension(), 2, 2);
    problems::require_round(grid);
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    const double r = site.height;
    poise::Background state;
    state.density = state.pressure = 1;
    state.potential = -1 / r;
    state.gravity = -1 / (r * r) * site.up;
    state.velocity = 1 / std::sqrt(r) * poise::Vec3{-site.up[1], site.up[0]};
    state.total_enthalpy = -0.5 / r;
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& /*background*/) const override {
    poise::Perturbation blob;
    if (norm(site.position - poise::Vec3{-blob_orbit, 0}) < blob_radius) {
      blob.density = blob_density_ - 1;
    }
    return blob;
  }

  void observe(const poise::Flow& flow) override {
    if (start_.mass == 0 && flow.time() == 0) {
      start_ = band(flow);
    }
  }
  [[nodiscard]] std::vector<double*> memory() override { return {&start_.mass, &start_.radius}; }

  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    const Band now = start_.mass != 0 ? band(flow) : Band{};
    return {{"orbits", flow.time() / period()},
            {"ring_radius", now.radius},
            {"ring_drift", now.radius - start_.radius},
            {"ring_width", now.width}};
  }

  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    std::array<double, 2> peaks{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      peaks = {std::max(peaks[0], std::abs(row.deviation.density[i])),
               std::max(peaks[1], norm(poise::vector_at(row.deviation.velocity, i)))};
    });
    flow.max(peaks);
    poise::Figures figures = history(flow);
    figures.emplace_back("density_deviation_max", peaks[0]);
    figures.emplace_back("velocity_deviation_max", peaks[1]);
    return figures;
  }

 private:
  static constexpr double blob_orbit = 1.5;  // cm
  static constexpr double blob_radius = 0.15;

  /// The excess mass, and the mean and standard deviation of its radius.
  struct Band {
    double mass = 0;
    double radius = 0;
    double width = 0;
  };

  static double period() { return 2 * poise::constants::pi * std::pow(blob_orbit, 1.5); }

  static Band band(const poise::Flow& flow) {
    std::array<double, 3> sums{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const double mass = row.volume[i] * row.deviation.density[i];
      const double r = row.height[i];
      sums = {sums[0] + mass, sums[1] + mass * r, sums[2] + mass * r * r};
    });
    flow.sum(sums);
    if (sums[0] == 0) {
      return {};
    }
    const double radius = sums[1] / sums[0];
    return {sums[0], radius, std::sqrt(std::max(sums[2] / sums[0] - radius * radius, 0.0))};
  }

  double blob_density_ = 2;
  double orbits_ = 10;
  Band start_;
};

POISE_PLUGIN(KeplerianDisk, "keplerian_disk", "A dense blob in a disk that orbits a point mass")
