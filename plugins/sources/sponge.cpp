// Rayleigh damping: a drag towards the background's velocity, which rises as sin^2 through a layer
// at the top or the bottom. The kinetic energy that it takes leaves the domain.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>

#include "force.hpp"
#include "site.hpp"

class Sponge : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("side", side_, "The end of the grid that absorbs").one_of({"top", "bottom"});
    parameters.add("width", width_, "Depth of the layer; by default a fifth of the grid's height")
        .unit("cm")
        .above(0);
    parameters
        .add("rate", rate_,
             "Damping at the boundary, best about the waves' angular frequency; by default "
             "g/sqrt(p/rho), or without gravity 30 sqrt(p/rho)/width")
        .unit("1/s")
        .at_least(0);
  }

  void configure(const poise::Host& host) override { host_ = &host; }

  void setup(const poise::Problem& problem, const poise::Eos& /*eos*/,
             const poise::Grid& grid) override {
    problem_ = &problem;
    // On a grid through a star's centre, the lowest point is in the middle.
    const auto [bottom, top] =
        std::minmax({grid.height({0, 0, 0}), grid.height({0.5, 0.5, 0.5}), grid.height({1, 1, 1})});
    boundary_ = side_ == "top" ? top : bottom;
    depth_ = width_.value_or(0.2 * (top - bottom));
    if (depth_ > top - bottom) {
      throw poise::InputError("`width` is " + poise::number_text(depth_) +
                              " cm, but can be at most the grid's height, " +
                              poise::number_text(top - bottom) + " cm");
    }
    if (rate_ != 0 &&
        std::ranges::any_of(sources::along_diagonal(grid), [&](const poise::Site& site) {
          return std::abs(site.height - boundary_) < 0.98 * depth_ &&
                 problem.profile("convection", site).value_or(0) > 0;
        })) {
      host_->warn(
          "the sponge at the " + side_ +
          " reaches into the convection zone, and will brake the convection itself. Give it "
          "a `width` that stays in stable gas, or leave it out");
    }
  }

  [[nodiscard]] std::vector<double> cell_coefficients(const poise::Site& site) const override {
    const double inside = 1 - std::abs(site.height - boundary_) / depth_;
    if (inside <= 0) {
      return {0};
    }
    const double ramp = std::pow(std::sin(poise::constants::pi / 2 * inside), 2);
    return {ramp * (rate_ ? *rate_ : natural_rate(problem_->background(site)))};
  }

  void add_to_cells(const poise::SourceCells& batch) const override {
    sources::add_force(batch, [rate = batch.coefficients[0]](const poise::CellRow& cells, int i) {
      const poise::Vec3 drag =
          -rate[i] * cells.density(i) * poise::vector_at(cells.deviation.velocity, i);
      return sources::Push{drag, dot(drag, cells.velocity(i))};
    });
  }

 private:
  /// About the frequency of the fastest gravity waves; without them, enough to absorb sound.
  [[nodiscard]] double natural_rate(const poise::Background& state) const {
    const double speed = std::sqrt(state.pressure / state.density);
    return norm(state.gravity) > 0 ? norm(state.gravity) / speed : 30 * speed / depth_;
  }

  std::string side_ = "top";
  std::optional<double> width_;
  std::optional<double> rate_;
  const poise::Host* host_ = nullptr;
  const poise::Problem* problem_ = nullptr;
  double boundary_ = 0;
  double depth_ = 0;
};

POISE_PLUGIN(Sponge, "sponge", "A layer at the top or the bottom that absorbs waves")
