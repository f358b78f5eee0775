#include "solver/stencil/wave_fields.hpp"

namespace poise {

WaveFields::WaveFields(const WaveVariables& variables)
    : values(variables.layout().fields(), CellValues(variables.model().block.count())),
      variables_(&variables),
      row_(variables.layout().at(1, 0)) {}

void WaveFields::from_state(In state) {
  const Layout& layout = variables_->model().layout;
  const std::size_t width = layout.width;
  for (int row = 0; row < layout.rows; ++row) {
    variables_->from_state(row, state + layout.at(row, 0), row_.data(), layout.width);
    for (std::size_t field = 0; field < values.size(); ++field) {
      std::copy_n(&row_[field * width], width, &values[field][row * width]);
    }
  }
}

void WaveFields::to_state(Out state) {
  const Layout& layout = variables_->model().layout;
  const std::size_t width = layout.width;
  for (int row = 0; row < layout.rows; ++row) {
    for (std::size_t field = 0; field < values.size(); ++field) {
      std::copy_n(&values[field][row * width], width, &row_[field * width]);
    }
    variables_->to_state(row, row_.data(), layout.width, state + layout.at(row, 0));
  }
}

CellValues units_of(const WaveVariables& variables, In Units<In>::*unit) {
  CellValues values;
  for (int row = 0; row < variables.layout().rows; ++row) {
    const In first = variables.units(row).*unit;
    values.insert(values.end(), first, first + variables.layout().width);
  }
  return values;
}

}  // namespace poise
