// Steady heating. At first it is modulated across gravity, which starts convection sooner than
// noise would (Edelmann et al. 2021, section 5.3).
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>
#include <poise/source.hpp>

#include "site.hpp"

using poise::Vec3;
using poise::constants::pi;

namespace {

/// A pattern of zero mean with a whole number of waves across the grid.
class Pattern {
 public:
  Pattern() = default;
  Pattern(const poise::Grid& grid, int waves)
      : dimension_(grid.dimension()),
        round_(grid.is_curved()),
        origin_(grid.position({0, 0, 0})),
        extent_(grid.position({1, 1, 1}) - origin_),
        angle_(2 * pi * waves) {
    if (grid.axisymmetric()) {
      cosines_ = {grid.up({0.5, 0, 0.5})[2], grid.up({0.5, 1, 0.5})[2]};
    } else if (round_ && grid.vertical_axis()) {
      // A wedge's last axis is the azimuth, and is measured in pieces of less than half a turn.
      // A corner may lie on a pole or at the centre, and have no azimuth.
      Vec3 piece{0.5, dimension_ == 3 ? 0.5 : 0, 0};
      origin_ = grid.position(piece);
      piece[dimension_ - 1] = 0.25;
      azimuths_ = 4 * azimuth(grid.position(piece));
    }
  }

  [[nodiscard]] double at(const Vec3& position) const {
    if (cosines_) {
      const auto [north, south] = *cosines_;
      return std::sin(angle_ * (north - position[2] / norm(position)) / (north - south));
    }
    if (round_) {
      const double angle = azimuth(position);
      return std::sin(angle_ * (angle < 0 ? angle + 2 * pi : angle) / azimuths_);
    }
    double product = dimension_ > 1 ? 1 : 0;
    for (int axis = 0; axis + 1 < dimension_; ++axis) {
      product *= std::sin(angle_ * (position[axis] - origin_[axis]) / extent_[axis]);
    }
    return product;
  }

 private:
  /// From where the grid begins.
  [[nodiscard]] double azimuth(const Vec3& p) const {
    return std::atan2(origin_[0] * p[1] - origin_[1] * p[0], origin_[0] * p[0] + origin_[1] * p[1]);
  }

  int dimension_ = 1;
  bool round_ = false;
  Vec3 origin_;
  Vec3 extent_;
  double angle_ = 0;
  double azimuths_ = 2 * pi;
  std::optional<std::array<double, 2>> cosines_;  ///< of an axisymmetric grid's colatitudes
};

}  // namespace

class Heating : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("rate", rate_, "A uniform rate, in place of the problem's heating profile")
        .unit("erg/(cm^3 s)");
    parameters.add("bottom", bottom_, "Nothing is heated below this height").unit("cm");
    parameters.add("top", top_, "Nothing is heated above this height").unit("cm");
    parameters
        .add("modulation", modulation_,
             "Relative amplitude of the horizontal pattern, until the flow has started")
        .at_least(0)
        .at_most(1);
    parameters.add("modulation_waves", waves_, "Wavelengths of that pattern across the grid")
        .at_least(1)
        .idle_if([this] { return modulated_ == 0; }, "the heating is not modulated");
  }

  void configure(const poise::Host& /*host*/) override {
    if (bottom_ && top_ && *bottom_ >= *top_) {
      throw poise::InputError("`bottom` is " + poise::number_text(*bottom_) +
                              ", but must be less than `top`, which is " +
                              poise::number_text(*top_));
    }
  }

  void setup(const poise::Problem& problem, const poise::Eos& /*eos*/,
             const poise::Grid& grid) override {
    problem_ = &problem;
    pattern_ = {grid, waves_};
    modulated_ = modulation_ > 0 && grid.dimension() > 1 ? 1 : 0;
    if (!rate_ && !problem.profile("heating", sources::middle_of(grid))) {
      throw poise::InputError("the problem has no heating profile; give `rate` in erg/(cm^3 s)");
    }
  }

  [[nodiscard]] std::vector<double> cell_coefficients(const poise::Site& site) const override {
    const double steady = rate_at(site);
    return {steady, steady * modulation_ * pattern_.at(site.position)};
  }

  void add_to_cells(const poise::SourceCells& batch) const override {
    poise::vectorized(batch.cells.count, [energy = batch.energy, steady = batch.coefficients[0],
                                          pattern = batch.coefficients[1], on = modulated_](int i) {
      energy[i] += steady[i] + on * pattern[i];
    });
  }

  /// Gas that gains buoyancy at the rate b across a layer of depth d leaves it at about
  /// (b d^2)^(1/3). The modulation ends when the heated gas is that fast.
  void observe(const poise::Flow& flow) override {
    if (modulated_ == 0) {
      return;
    }
    if (weights_.empty()) {
      weigh_cells(flow);
    }
    std::array<double, 1> square{};
    auto weight = weights_.begin();
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const Vec3 velocity = poise::vector_at(row.deviation.velocity, i);
      square[0] += *weight++ * dot(velocity, velocity);
    });
    flow.sum(square);
    if (std::sqrt(square[0]) >= escape_speed_) {
      modulated_ = 0;
      weights_ = std::vector<double>();
    }
  }

  [[nodiscard]] std::vector<double*> memory() override { return {&modulated_}; }

 private:
  [[nodiscard]] double rate_at(const poise::Site& site) const {
    const double low = std::max(site.bottom, bottom_.value_or(site.bottom));
    const double high = std::min(site.top, top_.value_or(site.top));
    if (high < low) {
      return 0;
    }
    const double share = site.top > site.bottom ? (high - low) / (site.top - site.bottom) : 1;
    return share * (rate_ ? *rate_ : problem_->profile("heating", site).value_or(0));
  }

  void weigh_cells(const poise::Flow& flow) {
    std::array<double, 4> sums{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const double height = row.height[i];
      const double half = row.thickness[i] / 2;
      const double rate =
          std::abs(rate_at({poise::vector_at(row.position, i), height, poise::vector_at(row.up, i),
                            height - half, height + half}));
      const double buoyancy_rate = rate * (1 - 1 / row.background.gamma1[i]) *
                                   norm(poise::vector_at(row.background.gravity, i)) /
                                   row.background.pressure[i];
      const double power = weights_.emplace_back(rate * row.volume[i]);
      sums = {sums[0] + power, sums[1] + power * height,
              sums[2] + power * (height * height + half * half / 3),
              sums[3] + power * buoyancy_rate};
    });
    flow.sum(sums);
    if (sums[0] > 0) {
      const double depth_squared = 12 * (sums[2] / sums[0] - std::pow(sums[1] / sums[0], 2));
      escape_speed_ = std::cbrt(sums[3] / sums[0] * depth_squared);
      for (double& weight : weights_) {
        weight /= sums[0];
      }
    }
  }

  std::optional<double> rate_;
  std::optional<double> bottom_;
  std::optional<double> top_;
  double modulation_ = 0.01;
  int waves_ = 4;

  const poise::Problem* problem_ = nullptr;
  Pattern pattern_;
  double modulated_ = 0;
  /// Each cell's share of the power, kept while the modulation lasts.
  std::vector<double> weights_;
  double escape_speed_ = 0;
};

POISE_PLUGIN(Heating, "heating", "The problem's heating profile, or a uniform rate in a layer")
