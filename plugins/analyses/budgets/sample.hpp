// The terms of each layer's budgets at one moment.
#pragma once

#include <algorithm>
#include <poise/analysis.hpp>

#include "../../physics/magnetic_field/names.hpp"

namespace budgets {

/// Those of the species follow, and then that of a magnetic field if there is one.
enum Budget { kinetic, heat, first_species };

/// Of a budget. All but the first two are rates per volume. Each budget uses only some.
enum Slot {
  content,   ///< per volume
  specific,  ///< the mean per mass, which the mean flow carries
  transport,
  pressure_transport,
  dilatation,
  buoyancy,
  work,
  sources,
  burning,
  mean_flow,
  slots
};

/// A value for each budget, slot and layer, in a list that a checkpoint can keep.
class Table {
 public:
  Table(std::vector<double>& values, std::size_t layers) : values_(&values), layers_(layers) {}

  /// After the budgets comes one for the mass, with its `content`, its flow at the grid's bottom as
  /// the first layer's `transport`, and the background's total enthalpy as `specific`.
  static std::size_t size(const poise::Survey& survey, std::size_t species) {
    const std::size_t layers = survey.layers().count();
    return (first_species + species + (magnetic::present(survey.flow()) ? 2 : 1)) * slots * layers;
  }
  [[nodiscard]] int mass() const {
    return static_cast<int>(values_->size() / (slots * layers_)) - 1;
  }
  [[nodiscard]] std::span<double> operator()(int budget, int slot) const {
    return std::span(*values_).subspan((std::size_t{1} * budget * slots + slot) * layers_, layers_);
  }

 private:
  std::vector<double>* values_;
  std::size_t layers_;
};

/// For a Table. The species' `burning` holds what has been made so far, and is no rate.
std::vector<double> sample(const poise::Survey& survey, int species);

/// A quantity of the layers at one of their boundaries, of which there is one more.
double at_face(const poise::LayerSet& layers, std::span<const double> values, int face);

}  // namespace budgets
