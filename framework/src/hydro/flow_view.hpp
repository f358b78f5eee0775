// The state that a Residual has loaded, as plugins and outputs see it.
#pragma once

#include "hydro/primitives.hpp"

namespace poise {

class FlowView final : public Flow {
 public:
  FlowView(const Model& model, const Primitives& primitives, double time);

  [[nodiscard]] double time() const override { return time_; }
  [[nodiscard]] int rows() const override { return model_->block.rows(); }
  [[nodiscard]] FlowRow row(int index) const override;
  void sum(std::span<double> values) const override { model_->mesh.ranks.sum(values); }
  void max(std::span<double> values) const override { model_->mesh.ranks.max(values); }

  /// The deviation of the specific enthalpy, in the row that was asked for last.
  [[nodiscard]] In enthalpy_deviation() const { return work_[enthalpy]; }

 private:
  enum { enthalpy, sound_speed, temperature, row_count };
  const Model* model_;
  const Primitives* primitives_;
  double time_;
  mutable Rows work_;
};

}  // namespace poise
