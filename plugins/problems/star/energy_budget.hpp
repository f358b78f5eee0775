// Holds the energy that a run gains against the heat that it is given.
#pragma once

#include <array>
#include <cmath>
#include <poise/flow.hpp>
#include <vector>

namespace star {

class EnergyBudget {
 public:
  /// `heating(row, i)` is a cell's steady rate, erg/(cm^3 s).
  template <class Heating>
  void observe(const poise::Flow& flow, const Heating& heating) {
    if (started_ != 0) {
      return;
    }
    started_ = 1;
    first_energy_ = flow.excess_energy();
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const double power = heating(row, i) * row.volume[i];
      powers_[power > 0 ? 0 : 1] += std::abs(power);
    });
    flow.sum(powers_);
  }

  [[nodiscard]] std::vector<double*> memory() {
    return {&started_, &first_energy_, &powers_.front(), &powers_.back()};
  }

  /// The error is relative to the heat put in, before any cooling.
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const {
    const auto [heating, cooling] = powers_;
    const double added = (heating - cooling) * flow.time();
    const double gained = flow.excess_energy() - first_energy_;
    poise::Figures figures{{"heating_power", heating},
                           {"cooling_power", cooling},
                           {"heat_added", added},
                           {"energy_gained", gained}};
    if (heating * flow.time() > 0) {
      figures.emplace_back("energy_budget_error", (gained - added) / (heating * flow.time()));
    }
    return figures;
  }

 private:
  double started_ = 0;
  double first_energy_ = 0;
  std::array<double, 2> powers_{};  ///< of heating and of cooling, erg/s
};

}  // namespace star
