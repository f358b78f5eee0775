#include "stability/mode_shape.hpp"

#include "solver/wave_variables.hpp"

namespace poise {
namespace {

using Named = std::vector<std::pair<std::string, std::function<Complex(const Index&)>>>;

/// So that the largest amplitude of them all is one.
void add_scaled(const Model& model, bool separable, const Named& named,
                std::vector<ModeField>& fields) {
  const int vertical = model.grid().vertical_axis().value_or(0);
  const Box cells = separable
                        ? Box{{}, shifted({1, 1, 1}, vertical, model.block.size[vertical] - 1)}
                        : model.block.owned();
  Complex peak = std::numeric_limits<double>::min();
  for (const auto& entry : named) {
    cells.for_each([&](const Index& cell) {
      peak = std::abs(entry.second(cell)) > std::abs(peak) ? entry.second(cell) : peak;
    });
  }
  for (const auto& entry : named) {
    ModeField& field = fields.emplace_back(ModeField{entry.first, {}});
    if (separable) {
      cells.for_each([&](const Index& cell) {
        field.amplitudes.push_back(entry.second(cell) / std::abs(peak));
      });
      continue;
    }
    cells.for_each(
        [&](const Index& cell) { field.cells.push_back((entry.second(cell) / peak).real()); });
    for (const double square : model.layers.mean(
             [&](const Index& cell) { return std::norm(entry.second(cell) / peak); })) {
      field.amplitudes.emplace_back(std::sqrt(square));
    }
  }
}

}  // namespace

std::vector<ModeField> mode_shape(const Model& model, bool separable, const Amplitude& amplitude,
                                  const std::vector<std::pair<std::string, int>>& further) {
  const auto plain = [&](int field) {
    return [&amplitude, field](const Index& cell) { return amplitude(cell, field); };
  };
  std::vector<int> axes = first_numbers(model.block.dimension);
  if (separable) {  // The vertical comes first.
    std::stable_partition(axes.begin(), axes.end(),
                          [&](int axis) { return axis == model.grid().vertical_axis(); });
  }
  Named gas;
  for (const int axis : axes) {
    gas.emplace_back("mach_" + model.grid().axis_names()[axis], plain(Layout::momentum + axis));
  }
  gas.emplace_back("relative_density_deviation", [&](const Index& cell) {
    return amplitude(cell, WaveVariables::pressure) - amplitude(cell, model.layout.heat());
  });
  gas.emplace_back("relative_pressure_deviation", [&](const Index& cell) {
    return amplitude(cell, WaveVariables::pressure) * model.reference(cell)->gamma1[cell[0]];
  });
  Named others;
  for (const auto& [name, field] : further) {
    others.emplace_back(name, plain(field));
  }
  std::vector<ModeField> fields;
  add_scaled(model, separable, gas, fields);
  add_scaled(model, separable, others, fields);
  return fields;
}

}  // namespace poise
