#include "hydro/flow_view.hpp"

#include "hydro/binding.hpp"
#include "hydro/energy_budget.hpp"
#include "hydro/totals.hpp"
#include "releases/releases.hpp"

namespace poise {

FlowView::FlowView(const Model& model, Primitives& primitives, double time, const Ledger& ledger)
    : model_(&model),
      primitives_(&primitives),
      time_(time),
      ledger_(ledger),
      nuclear_heating_(model.fields.find(releases::nuclear_heating)),
      work_(model.block, row_count) {}

double FlowView::excess_energy() const {
  return excess_totals(*model_, primitives_->state())[total::energy] + ledger_.shifted_energy +
         binding_energy(*model_) + kept_energy(model_->equations);
}

std::optional<HeatBudget> FlowView::heat_budget() const {
  if (ledger_.residual == nullptr) {
    return std::nullopt;
  }
  EnergyBudget budget(*ledger_.residual, time_, ledger_.kept);
  return HeatBudget{model_->layers.boundaries(), std::move(budget.conductive),
                    std::move(budget.heating)};
}

double FlowView::nuclear_energy() const { return releases::nuclear_energy(model_->equations); }

In FlowView::field(const std::string& name, int row) const {
  const Component* found = model_->fields.find(name);
  if (found == nullptr) {
    return nullptr;
  }
  return found->field->evolves()
             ? primitives_->state() + model_->layout.at(row, found->index)
             : primitives_->own(*found, model_->block.row_start(row), ledger_.kept);
}

std::span<const In> FlowView::fields_of(std::size_t physics, int row) const {
  primitives_->own_rows(physics, model_->block.row_start(row), ledger_.kept, fields_);
  return fields_;
}

FlowRow FlowView::row(int index) const {
  const Index start = model_->block.row_start(index);
  primitives_->prepare(start);
  FlowRow cells{primitives_->cell_row(start), work_[sound_speed],
                nuclear_heating_ != nullptr
                    ? primitives_->own(*nuclear_heating_, start, ledger_.kept)
                    : model_->mesh.pool->zeros()};
  const Thermodynamics& thermodynamics = model_->background.thermodynamics();
  const ThermoRow points = primitives_->thermo(start, cells.count);
  thermodynamics.enthalpy_and_sound_speed(points, cells.deviation.pressure, work_[enthalpy],
                                          work_[sound_speed]);
  if (cells.deviation.temperature == nullptr) {
    thermodynamics.temperature_from_pressure(points, cells.deviation.pressure, work_[temperature]);
    cells.deviation.temperature = work_[temperature];
  }
  return cells;
}

}  // namespace poise
