// The part of the heat that is the energy of the physics' fields, and so exerts no gas pressure.
#pragma once

#include "background/model.hpp"

namespace poise {

class FieldEnergy {
 public:
  explicit FieldEnergy(const Model& model) : model_(&model), energy_(model.block, 1) {
    for (std::size_t p = 0; p < model.equations.physics.size(); ++p) {
      if (model.equations.physics[p]->traits().holds_energy) {
        holders_.push_back(p);
      }
    }
  }

  /// Adds `factor` times that of a row of a state vector to `sum`.
  void add(In state, double factor, Out sum) {
    const Layout& layout = model_->layout;
    for (const std::size_t p : holders_) {
      rows_.clear();
      for (const Component& own : model_->fields.of_physics[p]) {
        rows_.push_back(own.field->evolves() ? state + layout.at(0, own.index) : nullptr);
      }
      energy_.clear();
      model_->equations.physics[p]->add_energy(layout.width, rows_, energy_[0]);
      vectorized(layout.width, [=, energy = energy_[0]](int i) { sum[i] += factor * energy[i]; });
    }
  }
  /// Adds `factor` times it to the heat of a whole state.
  void add_to_heat(Out state, double factor) {
    const Layout& layout = model_->layout;
    for (int row = 0; row < layout.rows; ++row) {
      add(state + layout.at(row, 0), factor, state + layout.at(row, layout.heat()));
    }
  }

 private:
  const Model* model_;
  std::vector<std::size_t> holders_;
  std::vector<In> rows_;
  Rows energy_;
};

}  // namespace poise
