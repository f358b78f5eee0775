#include "hydro/flow_view.hpp"

namespace poise {

FlowView::FlowView(const Model& model, const Primitives& primitives, double time)
    : model_(&model), primitives_(&primitives), time_(time), work_(model.block, row_count) {}

FlowRow FlowView::row(int index) const {
  const Index start = model_->block.row_start(index);
  FlowRow cells{primitives_->cell_row(start), work_[sound_speed]};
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
