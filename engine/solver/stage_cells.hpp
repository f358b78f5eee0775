// A model, as preconditioners see it.
#pragma once

#include "background/model.hpp"
#include "solver/wave_variables.hpp"

namespace poise {

/// Called on all ranks.
class StageCells final : public StageGrid {
 public:
  explicit StageCells(const Model& model);

  const WaveVariables variables;

  [[nodiscard]] StageRow row(int index) const override;
  [[nodiscard]] bool background_repeats(std::span<const int> axes) const override;
  [[nodiscard]] std::unique_ptr<Ghosts> make_ghosts() const override;
};

}  // namespace poise
