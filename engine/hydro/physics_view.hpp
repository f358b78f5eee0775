// The state that is loaded, as one of the physics sees it in a call on all ranks.
#pragma once

#include "hydro/primitives.hpp"

namespace poise {

class PhysicsView final : public PhysicsState {
 public:
  /// What may be changed beside the derived fields; either may be null.
  struct Targets {
    Out state;  ///< the one that is loaded, or a copy
    Out kept;   ///< as in Terms
  };
  PhysicsView(const Model& model, std::size_t physics, Primitives& primitives, bool loaded,
              FaultWatch& watch, Targets targets)
      : model_(&model),
        physics_(physics),
        primitives_(&primitives),
        loaded_(loaded),
        watch_(&watch),
        targets_(targets),
        work_(model.block, row_count) {}

  /// Calls `work(*this)`. False on all ranks if that has let the failure of a row pass.
  [[nodiscard]] bool run(const std::function<void(PhysicsState&)>& work);

  [[nodiscard]] const Lattice& lattice() const override { return model_->block; }
  [[nodiscard]] const Ranks& ranks() const override { return model_->mesh.ranks; }
  std::vector<double> for_each_row(int means,
                                   const std::function<void(const StateRow&)>& visit) override;
  [[nodiscard]] CellRow cells(int row) override;
  [[nodiscard]] GasRow gas(int row) override;
  [[nodiscard]] std::span<const int> inner_degrees() const override {
    return model_->inner.degrees;
  }

 private:
  enum Row { temperature, per_heat, per_ion, per_electron, nudged, drifted, row_count };

  [[nodiscard]] In drifted_density(const Index& start);
  [[nodiscard]] StateRow state_row(int row);
  void find_responses(const Index& start, const CellRow& cells);
  [[nodiscard]] const Chosen<Physics>& physics() const {
    return model_->equations.physics[physics_];
  }

  const Model* model_;
  std::size_t physics_;
  Primitives* primitives_;
  bool loaded_;
  FaultWatch* watch_;
  Targets targets_;
  Rows work_;
  In drifted_at_ = nullptr;  ///< the heights of that row
  std::vector<Out> species_;
  std::vector<Out> fields_;
};

}  // namespace poise
