#include "solver/centre_stage.hpp"

namespace poise {

CentreStage::CentreStage(Linearization& jacobian, const WaveVariables& variables)
    : model_(&variables.model()), jacobian_(jacobian, variables), row_(model_->layout.at(1, 0)) {
  if (model_->inner.own > 0) {
    filter_.emplace(*model_);
  }
}

void CentreStage::correct(In state, double a, Out defect) {
  const Layout& layout = model_->layout;
  jacobian_.load(state);
  if (!filter_) {
    return;
  }
  // The right side before the filter is P U less the defect.
  const auto product = [&](int row) -> In {
    const int later = row + 2 * model_->turning.rings();
    for (int field = layout.stiff_fields(); field < layout.fields() && later < layout.rows;
         ++field) {
      prefetch(state + layout.at(later, field), model_->inner.own);
    }
    jacobian_.multiply(row, a, row_.data());
    for (int field = layout.stiff_fields(); field < layout.fields(); ++field) {
      std::copy_n(state + layout.at(row, field), model_->inner.own, &row_[layout.at(0, field)]);
    }
    return row_.data();
  };
  filter_->add_short_waves(std::cref(product), defect);
}

}  // namespace poise
