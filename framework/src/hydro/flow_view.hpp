// The state that a Residual has loaded, as plugins and outputs see it.
#pragma once

#include "hydro/primitives.hpp"

namespace poise {

class FlowView final : public Flow {
 public:
  /// `shifted_energy` is what the background has taken up.
  FlowView(const Model& model, Primitives& primitives, double time, double shifted_energy = 0);

  [[nodiscard]] double time() const override { return time_; }
  [[nodiscard]] int rows() const override { return model_->block.rows(); }
  [[nodiscard]] FlowRow row(int index) const override;
  void sum(std::span<double> values) const override { model_->mesh.ranks.sum(values); }
  void max(std::span<double> values) const override { model_->mesh.ranks.max(values); }
  [[nodiscard]] double excess_energy() const override;

 private:
  enum { enthalpy, sound_speed, temperature, row_count };
  const Model* model_;
  Primitives* primitives_;
  double time_;
  double shifted_energy_;
  mutable Rows work_;
};

}  // namespace poise
