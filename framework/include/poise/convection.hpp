// Diagnostics of a convection zone, for problems to use (Edelmann et al. 2021, section 5.3).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>
#include <vector>

#include "poise/constants.hpp"
#include "poise/flow.hpp"
#include "poise/host.hpp"

namespace poise {

struct ConvectionZone {
  double bottom = 0;  ///< height, cm
  double top = 0;     ///< height, cm
  /// How long the run should be. Means are taken over the second half of that.
  double turnovers = 10;
  /// In a turning frame, speeds then leave out each ring's mean flow round the axis.
  bool without_zonal_flow = false;
};

/// A problem hands its `observe`, `memory`, `progress`, `history` and `results` on to this. A
/// turnover takes twice the zone's depth over the rms speed. Figures that do not exist, such as
/// the turnover time of a gas at rest, are given as zero.
class ConvectionMonitor {
 public:
  /// One that is only there to be assigned to.
  ConvectionMonitor() = default;
  ConvectionMonitor(const Host& host, const ConvectionZone& zone) : host_(&host), zone_(zone) {}

  void observe(const Flow& flow) {
    const double rate_before = speed_ / path();
    const double mach_before = mach_;
    measure_speeds(flow);
    const bool first = started_ == 0;
    place_window();
    if (first) {
      find_least_resolved_waves(flow);
    } else {
      advance(flow.time() - time_, 0.5 * (rate_before + speed_ / path()),
              0.5 * (mach_before + mach_));
    }
    time_ = flow.time();
    warn_of_unresolved_waves();
  }

  [[nodiscard]] std::vector<double*> memory() {
    return {&started_,  &time_,       &mach_,           &speed_,     &turnovers_, &mean_time_,
            &mach_sum_, &square_sum_, &wave_frequency_, &wave_cell_, &warned_};
  }

  [[nodiscard]] double turnovers() const { return turnovers_; }
  /// The rms speed, cm/s: the latest, and the mean once there is one.
  [[nodiscard]] double speed() const { return speed_; }
  [[nodiscard]] double mean_speed() const {
    return mean_time_ > 0 ? path() * mean_turns() / mean_time_ : speed_;
  }
  [[nodiscard]] double progress() const { return turnovers_ / zone_.turnovers; }

  [[nodiscard]] Figures history(const Flow& flow) const {
    return {{"zone_mach_rms", mach_},
            {"zone_velocity_rms", speed_},
            {"turnover_time", speed_ > 0 ? path() / speed_ : 0},
            {"turnovers", turnovers_},
            {"hydrostatic_departure", hydrostatic_departure(flow)},
            {"wave_cells", wave_cells()}};
  }

  /// The means are left out until the second half has begun.
  [[nodiscard]] Figures results(const Flow& flow) const {
    Figures figures = history(flow);
    if (mean_time_ > 0) {
      const double mean = mach_sum_ / mean_time_;
      const double variance = std::max(square_sum_ / mean_time_ - mean * mean, 0.0);
      figures.insert(figures.begin(), {{"mach_rms_mean", mean},
                                       {"mach_rms_std", std::sqrt(variance)},
                                       {"velocity_rms_mean", mean_speed()}});
    }
    return figures;
  }

 private:
  /// With fewer cells a wavelength than this, the paper's stable layer is full of artefacts.
  static constexpr double resolved_cells = 8;
  static constexpr std::size_t layers = 32;

  [[nodiscard]] double path() const { return 2 * (zone_.top - zone_.bottom); }
  /// The turnover at which the means begin.
  [[nodiscard]] double window() const { return started_ < 0 ? -started_ : zone_.turnovers / 2; }
  [[nodiscard]] double mean_turns() const {
    return std::clamp(turnovers_ - window(), 0.0, std::max(zone_.turnovers - window(), 0.0));
  }

  /// A run may be resumed with more turnovers. The means then begin again, as soon as they can.
  void place_window() {
    const double half = zone_.turnovers / 2;
    const bool begins_anew = window() < half || mean_time_ == 0;
    started_ = -(begins_anew ? std::max(half, turnovers_) : window());
    if (begins_anew) {
      mean_time_ = mach_sum_ = square_sum_ = 0;
    }
  }

  void measure_speeds(const Flow& flow) {
    std::array<double, 3> sums{};
    const double bottom = zone_.bottom;
    const double top = zone_.top;
    const std::vector<double> zonal = zonal_flow(flow);
    for (int index = 0; index < flow.rows(); ++index) {
      const FlowRow row = flow.row(index);
      const Vec3 east = zonal.empty() ? Vec3{} : east_of(row);
      const In mean = zonal.empty()
                          ? row.volume  // Any row will do, times zero.
                          : &zonal[std::size_t{1} * flow.ring(index).value_or(0) * row.count];
      double mass = 0;
      double speed = 0;
      double mach = 0;
#pragma omp simd reduction(+ : mass, speed, mach)
      for (int i = 0; i < row.count; ++i) {
        const double height = row.height[i];
        const double cell = row.volume[i] * row.density(i);
        const double weight = lesser(height - bottom, top - height) >= 0 ? cell : 0.0;
        const double u = row.deviation.velocity[0][i] - east[0] * mean[i];
        const double v = row.deviation.velocity[1][i] - east[1] * mean[i];
        const double w = row.deviation.velocity[2][i];
        const double square = weight * (u * u + v * v + w * w);
        mass += weight;
        speed += square;
        mach += square / (row.sound_speed[i] * row.sound_speed[i]);
      }
      sums = {sums[0] + mass, sums[1] + speed, sums[2] + mach};
    }
    flow.sum(sums);
    speed_ = sums[0] > 0 ? std::sqrt(sums[1] / sums[0]) : 0;
    mach_ = sums[0] > 0 ? std::sqrt(sums[2] / sums[0]) : 0;
  }

  /// The mean azimuthal velocity of each ring, by mass; empty if it is not to be left out.
  [[nodiscard]] std::vector<double> zonal_flow(const Flow& flow) const {
    if (!zone_.without_zonal_flow || norm(flow.frame_rotation()) == 0 || !flow.ring(0)) {
      return {};
    }
    std::vector<double> sums;  // for each colatitude, a row of momenta and one of masses
    for (int index = 0; index < flow.rows(); ++index) {
      const FlowRow row = flow.row(index);
      const std::size_t first = std::size_t{2} * flow.ring(index).value_or(0) * row.count;
      sums.resize(std::max(sums.size(), first + std::size_t{2} * row.count));
      vectorized(row.count, [=, east = east_of(row), ring = &sums[first]](int i) {
        const double mass = row.volume[i] * row.density(i);
        ring[i] += mass * dot(east, vector_at(row.deviation.velocity, i));
        ring[row.count + i] += mass;
      });
    }
    flow.sum_round_rings(sums);
    const std::size_t count = flow.row(0).count;
    std::vector<double> means(sums.size() / 2);
    for (std::size_t n = 0; n < means.size(); ++n) {
      const std::size_t at = n + n / count * count;
      means[n] = sums[at] / sums[at + count];
    }
    return means;
  }

  [[nodiscard]] static Vec3 east_of(const FlowRow& row) {
    const Vec3 around{-row.position[1][0], row.position[0][0]};
    return (1 / norm(around)) * around;
  }

  void advance(double dt, double turnover_rate, double mach) {
    const double turns_before = mean_turns();
    turnovers_ += dt * turnover_rate;
    if (mean_turns() > turns_before) {
      const double share = (mean_turns() - turns_before) / turnover_rate;
      mean_time_ += share;
      mach_sum_ += share * mach;
      square_sum_ += share * mach * mach;
    }
  }

  /// Slow gravity waves are shortest, in cells, where N times the cell's thickness is largest.
  void find_least_resolved_waves(const Flow& flow) {
    std::array<double, 1> largest{0};
    double frequency = 0;
    flow.for_each_cell([&](const FlowRow& row, int i) {
      const double n = std::sqrt(std::max(row.background.buoyancy_frequency_squared[i], 0.0));
      if (n * row.thickness[i] > largest[0]) {
        largest[0] = n * row.thickness[i];
        frequency = n;
      }
    });
    const double own = largest[0];
    flow.max(largest);
    std::array<double, 1> found{own == largest[0] ? frequency : 0};
    flow.max(found);
    wave_frequency_ = found[0];
    wave_cell_ = found[0] > 0 ? largest[0] / found[0] : 0;
  }

  /// The vertical wavelength of a Boussinesq wave whose period is the turnover time, and whose
  /// horizontal wavelength is twice the zone's depth.
  [[nodiscard]] double wave_cells() const {
    const double ratio = speed_ > 0 ? wave_frequency_ * path() / (2 * constants::pi * speed_) : 0;
    return ratio > 1 ? path() / (std::sqrt(ratio * ratio - 1) * wave_cell_) : 0;
  }

  void warn_of_unresolved_waves() {
    // During the first turnover the flow is still gathering speed.
    if (warned_ != 0 || turnovers_ < 1 || wave_cells() == 0 || wave_cells() >= resolved_cells) {
      return;
    }
    warned_ = 1;
    std::ostringstream message;
    message.precision(2);
    // By the same relation as `wave_cells`.
    const double shortest = 2 * constants::pi / wave_frequency_;
    message << "in the stable gas, trust gravity waves as wide as the zone with periods from "
            << shortest << " to "
            << shortest * std::hypot(1, path() / (resolved_cells * wave_cell_))
            << " s, if a period takes 20 steps. Those at the turnover time, " << path() / speed_
            << " s, have a vertical wavelength of about " << wave_cells() << " cells, and need "
            << resolved_cells << ": refine the stable layer to follow them";
    host_->warn(message.str());
  }

  /// |dp/dz + rho g| over rho g, for horizontal means, averaged over the zone. The background's own
  /// balance is exact, so only deviations enter.
  [[nodiscard]] double hydrostatic_departure(const Flow& flow) const {
    enum Sum : std::size_t { volume, height, pressure, excess_weight, weight, count };
    std::array<double, layers * count> sums{};
    const double scale = layers / (zone_.top - zone_.bottom);
    flow.for_each_cell([&](const FlowRow& row, int i) {
      const double place = (row.height[i] - zone_.bottom) * scale;
      if (place >= 0 && place < layers) {
        const std::size_t layer = static_cast<std::size_t>(place) * count;
        const double g = -dot(vector_at(row.background.gravity, i), vector_at(row.up, i));
        sums[layer + volume] += row.volume[i];
        sums[layer + height] += row.volume[i] * row.height[i];
        sums[layer + pressure] += row.volume[i] * row.deviation.pressure[i];
        sums[layer + excess_weight] += row.volume[i] * row.deviation.density[i] * g;
        sums[layer + weight] += row.volume[i] * row.background.density[i] * g;
      }
    });
    flow.sum(sums);

    std::vector<std::size_t> filled;
    for (std::size_t layer = 0; layer < sums.size(); layer += count) {
      if (sums[layer + volume] > 0) {
        filled.push_back(layer);
      }
    }
    double departure = 0;
    double depth = 0;
    for (std::size_t k = 1; k < filled.size(); ++k) {
      const auto below = [&](Sum sum) { return sums[filled[k - 1] + sum] / sums[filled[k - 1]]; };
      const auto above = [&](Sum sum) { return sums[filled[k] + sum] / sums[filled[k]]; };
      const double rise = above(height) - below(height);
      const double imbalance = (above(pressure) - below(pressure)) +
                               0.5 * (above(excess_weight) + below(excess_weight)) * rise;
      const double load = 0.5 * (above(weight) + below(weight));
      departure += load != 0 ? std::abs(imbalance / load) : 0;
      depth += rise;
    }
    return depth > 0 ? departure / depth : 0;
  }

  const Host* host_ = nullptr;
  ConvectionZone zone_;

  /// Zero until the first observation, and then minus `window`. A checkpoint of release 1.0 has
  /// one. More members in `memory` would displace those that a problem lists after them.
  double started_ = 0;
  double time_ = 0;
  double mach_ = 0;  ///< mass-weighted rms, in the zone
  double speed_ = 0;
  double turnovers_ = 0;
  double mean_time_ = 0;  ///< spent in the second half; the two sums are integrals over it
  double mach_sum_ = 0;
  double square_sum_ = 0;
  double wave_frequency_ = 0;
  double wave_cell_ = 0;
  double warned_ = 0;
};

}  // namespace poise
