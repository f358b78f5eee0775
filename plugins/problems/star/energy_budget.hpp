// Holds the energy that a run gains against the heat that it is given.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <poise/flow.hpp>
#include <vector>

namespace star {

class EnergyBudget {
 public:
  /// A cell's steady rate, erg/(cm^3 s).
  using Heating = std::function<double(const poise::FlowRow&, int)>;

  /// A resumed run may have another heating, so each submission measures it once.
  void observe(const poise::Flow& flow, const Heating& heating) {
    if (started_ == 0) {
      started_ = 1;
      first_energy_ = flow.excess_energy();
      time_ = flow.time();  // A run may take over from another.
    }
    if (!measured_) {
      measured_ = true;
      const Pair now = powers_of(flow, heating);
      for (std::size_t k = 0; k < now.size(); ++k) {
        surplus_[k] += (powers_[k] - now[k]) * time_;
      }
      powers_ = now;
    }
    time_ = flow.time();
  }

  /// Checkpoints know these by their places, so new ones go last.
  [[nodiscard]] std::vector<double*> memory() {
    return {&started_, &first_energy_,    &powers_.front(), &powers_.back(),
            &time_,    &surplus_.front(), &surplus_.back()};
  }
  [[nodiscard]] bool started() const { return started_ != 0; }
  [[nodiscard]] double time() const { return time_; }

  /// The error is relative to the heat put in, before any cooling. `inflow` is the power that
  /// enters through walls, before any that leaves.
  [[nodiscard]] poise::Figures results(const poise::Flow& flow, const Heating& heating,
                                       double inflow) const {
    const Pair now = powers_of(flow, heating);
    const double burnt = flow.nuclear_energy();
    const double put_in = powers_[0] * flow.time() + surplus_[0] + std::abs(burnt) +
                          std::max(inflow * flow.time(), flow.wall_heat());
    const double added = (powers_[0] - powers_[1]) * flow.time() + (surplus_[0] - surplus_[1]) +
                         burnt + flow.wall_heat();
    const double gained = flow.excess_energy() - first_energy_;
    poise::Figures figures{{"heating_power", now[0]},
                           {"cooling_power", now[1]},
                           {"wall_heat", flow.wall_heat()},
                           {"heat_added", added},
                           {"energy_gained", gained}};
    if (put_in > 0) {
      figures.emplace_back("energy_budget_error", (gained - added) / put_in);
    }
    return figures;
  }

 private:
  using Pair = std::array<double, 2>;  ///< for the heating and for the cooling

  static Pair powers_of(const poise::Flow& flow, const Heating& heating) {
    Pair powers{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const double power = heating(row, i) * row.volume[i];
      powers[power > 0 ? 0 : 1] += std::abs(power);
    });
    flow.sum(powers);
    return powers;
  }

  bool measured_ = false;
  double started_ = 0;
  double first_energy_ = 0;
  Pair powers_{};  ///< erg/s
  double time_ = 0;
  Pair surplus_{};  ///< what earlier powers gave beyond the present ones, erg
};

}  // namespace star
