// The variables in which the Jacobian is probed and inverted. All are dimensionless:
//   pressure  p'/(rho0 c^2), to first order, in the density's place
//   momentum  along the grid's own frame, over rho0 c
//   heat      times gruneisen/(rho0 c^2), so that pressure less heat is rho'/rho0
//   stiff     the physics' own, over their scales, with vectors along the grid's frame
//   carried   over rho0 and the field's largest background value.
// Sound then couples only pressure and momentum, and the density is never found as the small
// difference of two large divergences.
#pragma once

#include "background/model.hpp"

namespace poise {

/// The natural sizes of the unknowns in a cell, and their inverses.
template <class T>
struct Units {
  T density;
  T momentum;
  T heat;
  T per_density;
  T per_momentum;
  T per_heat;
  T one;
  T sound_crossing;  ///< 1/s: the rate at which sound crosses the cell's narrowest width
};

class WaveVariables {
 public:
  static constexpr int pressure = Layout::density;

  /// Called on all ranks.
  explicit WaveVariables(const Model& model);

  [[nodiscard]] const Model& model() const { return *model_; }
  /// Like the model's, but only the stiff fields.
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Units<In>& units(int row) const {
    return units_[model_->block.padded_row(model_->block.row_start(row))];
  }
  /// The inverse of a field's natural size is `per_unit(units, field)[i] * per_unit(field)`.
  [[nodiscard]] In per_unit(const Units<In>& units, int field) const {
    if (field > layout_.heat() &&
        (field < layout_.first_scalar() || field >= model_->layout.first_slow())) {
      return units.one;
    }
    if (field == Layout::density || field > layout_.heat()) {
      return units.per_density;
    }
    return field == layout_.heat() ? units.per_heat : units.per_momentum;
  }
  [[nodiscard]] double per_unit(int field) const {
    return field == layout_.first_scalar() && layout_.carried > 0
               ? per_carried_
               : 1 / model_->fields.state[field].field->scale;
  }

  /// These convert one row. `state` points to its first field, and the fields of `waves` are
  /// `stride` apart. Fields that are not stiff are left alone.
  void from_state(int row, In state, Out waves, std::ptrdiff_t stride) const {
    from_state(row, state, waves, stride, layout_.width);
  }
  void to_state(int row, In waves, std::ptrdiff_t stride, Out state) const {
    to_state(row, waves, stride, state, layout_.width);
  }
  /// The same for at least the row's first `count` cells.
  void from_state(int row, In state, Out waves, std::ptrdiff_t stride, int count) const;
  void to_state(int row, In waves, std::ptrdiff_t stride, Out state, int count) const;

 private:
  /// The physics' stiff fields, to the waves or back.
  void convert_own(int row, bool forward, In from, std::ptrdiff_t from_stride, Out to,
                   std::ptrdiff_t to_stride) const;

  const Model* model_;
  Layout layout_;
  NamedRows<Units> units_;
  double per_carried_ = 1;
};

}  // namespace poise
