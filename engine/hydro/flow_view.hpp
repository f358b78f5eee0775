// The state that a Residual has loaded, as plugins and outputs see it.
#pragma once

#include "hydro/primitives.hpp"

namespace poise {

class Residual;

class FlowView final : public Flow {
 public:
  /// What the run knows beyond its state.
  struct Ledger {
    double shifted_energy;  ///< what the background has taken up
    In kept;                ///< as in Terms
    double wall_heat;
    Residual* residual;  ///< which has the state loaded; null if there is none
  };
  FlowView(const Model& model, Primitives& primitives, double time, const Ledger& ledger = {});

  [[nodiscard]] double time() const override { return time_; }
  [[nodiscard]] int rows() const override { return model_->block.rows(); }
  [[nodiscard]] FlowRow row(int index) const override;
  void sum(std::span<double> values) const override { model_->mesh.ranks.sum(values); }
  void max(std::span<double> values) const override { model_->mesh.ranks.max(values); }
  [[nodiscard]] int rank() const override { return model_->mesh.ranks.rank(); }
  [[nodiscard]] int rank_count() const override { return model_->mesh.ranks.size(); }
  [[nodiscard]] double excess_energy() const override;
  [[nodiscard]] double nuclear_energy() const override;
  [[nodiscard]] double wall_heat() const override { return ledger_.wall_heat; }
  [[nodiscard]] std::optional<HeatBudget> heat_budget() const override;
  [[nodiscard]] In field(const std::string& name, int row) const override;
  [[nodiscard]] Vec3 frame_rotation() const override { return model_->turning.frame; }
  [[nodiscard]] std::optional<int> ring(int row) const override {
    const Turning& turning = model_->turning;
    return turning.round ? std::optional(turning.ring(model_->block.row_start(row))) : std::nullopt;
  }
  void sum_round_rings(std::span<double> values) const override {
    model_->turning.ring_ranks().sum(values);
  }
  /// The rows of one physics' fields, once `row` has been called for the same. Valid until the next
  /// call.
  [[nodiscard]] std::span<const In> fields_of(std::size_t physics, int row) const;
  [[nodiscard]] In kept() const { return ledger_.kept; }
  /// The specific enthalpy less the background's, in the last `row`.
  [[nodiscard]] In enthalpy_deviation() const { return work_[enthalpy]; }

 private:
  enum { enthalpy, sound_speed, temperature, row_count };
  const Model* model_;
  Primitives* primitives_;
  double time_;
  Ledger ledger_;
  const Component* nuclear_heating_;
  mutable Rows work_;
  mutable std::vector<In> fields_;
};

}  // namespace poise
