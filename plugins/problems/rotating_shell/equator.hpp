// The flow along the circle where the equator meets mid-depth, at which the benchmarks compare it.
#pragma once

#include <algorithm>
#include <complex>
#include <poise/constants.hpp>
#include <poise/flow.hpp>

namespace rotating_shell {

class Equator {
 public:
  /// The entropy is the deviation, over the heat capacity.
  enum Quantity : std::size_t { rising, zonal, entropy, quantities };
  /// Of each quantity, in each cell round the axis.
  using Values = std::vector<double>;

  /// A `hemisphere` ends at the equator, and is continued by its mirror image.
  Equator(const poise::Grid& grid, double radius, bool hemisphere, double span)
      : count_(grid.cells()[2]), radius_(radius), span_(span) {
    const std::vector<int>& cells = grid.cells();
    for (int i = 0; i < cells[0]; ++i) {
      radii_.push_back(grid.height({(i + 0.5) / cells[0], 0.5, 0.5}));
    }
    for (int j = 0; j < cells[1]; ++j) {
      sines_.push_back(grid.up({0.5, (j + 0.5) / cells[1], 0.5})[2]);
      if (hemisphere) {
        sines_.push_back(-sines_.back());
      }
    }
    keep_nearest(radii_, radius);
    keep_nearest(sines_, 0);
    copies_ = hemisphere ? 2 : 1;
  }

  /// Cubic in radius and latitude. Called on all ranks.
  [[nodiscard]] Values sample(const poise::Flow& flow) const {
    Values values(quantities * count_);
    for (int index = 0; index < flow.rows(); ++index) {
      const poise::FlowRow row = flow.row(index);
      const poise::Vec3 up = poise::vector_at(row.up, 0);
      const double share = copies_ * weight(sines_, up[2], 0);
      const double angle = std::atan2(up[1], up[0]);
      const auto k = static_cast<std::size_t>(std::fmod(angle + 2 * pi, span_) / span_ *
                                              static_cast<double>(count_));
      for (int i = 0; i < row.count && share != 0; ++i) {
        const double part = share * weight(radii_, row.height[i], radius_);
        const poise::Vec3 velocity = row.velocity(i);
        values[rising * count_ + k] += part * dot(velocity, up);
        values[zonal * count_ + k] += part * dot(velocity, {-std::sin(angle), std::cos(angle)});
        values[entropy * count_ + k] +=
            part * std::log1p(row.entropy_deviation(i)) / row.background.gamma1[i];
      }
    }
    flow.sum(values);
    return values;
  }

  /// Of exp(i m phi).
  [[nodiscard]] std::complex<double> amplitude(const Values& values, Quantity quantity,
                                               double m) const {
    std::complex<double> sum;
    for (std::size_t k = 0; k < count_; ++k) {
      sum += values[quantity * count_ + k] * std::polar(1.0, -m * azimuth(k));
    }
    return sum / static_cast<double>(count_);
  }

  /// By the Fourier series.
  [[nodiscard]] double at(const Values& values, Quantity quantity, double angle) const {
    double sum = amplitude(values, quantity, 0).real();
    for (std::size_t n = 1; 2 * n < count_; ++n) {
      const double m = 2 * pi * static_cast<double>(n) / span_;
      sum += 2 * (amplitude(values, quantity, m) * std::polar(1.0, m * angle)).real();
    }
    return sum;
  }

  /// The azimuth at which the radial velocity rises most steeply through zero.
  [[nodiscard]] double crossing(const Values& values) const {
    std::array<double, 2> bracket{};
    double steepest = 0;
    for (std::size_t k = 0; k < count_; ++k) {
      const double next = values[(k + 1) % count_];
      if (values[k] < 0 && next >= 0 && next - values[k] > steepest) {
        steepest = next - values[k];
        bracket = {azimuth(k), azimuth(k + 1)};
      }
    }
    for (int halvings = 0; halvings < 30; ++halvings) {
      const double angle = 0.5 * (bracket[0] + bracket[1]);
      bracket[at(values, rising, angle) < 0 ? 0 : 1] = angle;
    }
    return bracket[0];
  }

 private:
  static constexpr double pi = poise::constants::pi;

  static void keep_nearest(std::vector<double>& places, double goal) {
    std::ranges::sort(places, {}, [goal](double place) { return std::abs(place - goal); });
    places.resize(std::min<std::size_t>(places.size(), 4));
  }

  /// Lagrange's, of the node at `place`; zero if there is none.
  static double weight(const std::vector<double>& nodes, double place, double goal) {
    double product = 1;
    bool found = false;
    for (const double node : nodes) {
      const bool own = std::abs(node - place) < 1e-9;
      found = found || own;
      product *= own ? 1 : (goal - node) / (place - node);
    }
    return found ? product : 0;
  }

  [[nodiscard]] double azimuth(std::size_t k) const {
    return span_ * (static_cast<double>(k) + 0.5) / static_cast<double>(count_);
  }

  std::size_t count_;
  double radius_;
  double span_;
  double copies_ = 1;
  std::vector<double> radii_;
  std::vector<double> sines_;  ///< of the latitude
};

}  // namespace rotating_shell
