// Whether a star that conducts its whole temperature stays as it is. It judges the run's own fluxes
// and sources, so it holds for any walls and sources that a case may give.
#pragma once

#include <poise/flow.hpp>

#include "keys.hpp"
#include "structure.hpp"

namespace star {

/// All functions that take a flow are called on all ranks.
class ThermalBalance {
 public:
  /// The model, the structure and the keys must outlive it, and the grid have layers.
  ThermalBalance(const Model& model, const Structure& structure, Resolution grid, const Keys& keys)
      : model_(&model), structure_(&structure), grid_(std::move(grid)), keys_(&keys) {}

  /// For a new run's first state. If that is far from balance it warns, or with `boost` throws
  /// InputError.
  void judge(const poise::Flow& flow, const poise::Host& host);
  [[nodiscard]] std::vector<double*> memory() { return {&thermal_time_, &imbalance_, &inflow_}; }
  /// What enters at the bottom at first, erg/s.
  [[nodiscard]] double inflow() const { return inflow_; }

  /// Both are empty unless the background conducts.
  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const;
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const;

 private:
  /// Of each layer, over its cells.
  struct Sums {
    std::vector<double> volume;
    std::vector<double> energy;
    std::vector<double> temperature;  ///< times the volume
  };
  [[nodiscard]] Sums sum_layers(const poise::Flow& flow) const;
  [[nodiscard]] bool convects(double radius) const;
  [[nodiscard]] std::string reason(const poise::HeatBudget& budget, bool conducts) const;

  const Model* model_;
  const Structure* structure_;
  Resolution grid_;
  const Keys* keys_;
  double thermal_time_ = 0;  ///< zero unless the background conducts
  double imbalance_ = 0;
  double inflow_ = 0;
};

}  // namespace star
