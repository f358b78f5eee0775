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
  const auto right_side = [&](int row) -> In {
    jacobian_.multiply(row, a, row_.data());
    with_widest_vectors([&, count = std::min(round_up(model_->inner.own), layout.width)] {
      for (int field = 0; field < layout.fields(); ++field) {
        const Out out = &row_[layout.at(0, field)];
        const In whole = field < layout.stiff_fields() ? out : state + layout.at(row, field);
        const In plain = defect + layout.at(row, field);
        POISE_INDEPENDENT
        for (int i = 0; i < count; ++i) {
          out[i] = whole[i] - plain[i];
        }
      }
    });
    return row_.data();
  };
  filter_->add_short_waves(std::cref(right_side), defect);
}

}  // namespace poise
