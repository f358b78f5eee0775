#include "diagnostics/fields.hpp"

#include "diagnostics/entropy.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

template <class Value>
OutputField field(const std::string& name, const std::string& units, Value value) {
  return {name, units,
          [value](const FlowView& /*flow*/, int /*index*/, const FlowRow& row, Out values) {
            for (int i = 0; i < row.count; ++i) {
              values[i] = value(row, i);
            }
          }};
}

const std::string& plain_name(const Species& species, const Equations& equations) {
  if (!is_plain(species.name)) {
    throw InputError(equations.problem.label() + " has a species \"" + species.name +
                     "\", but names must be made of letters, digits and _ + - .");
  }
  return species.name;
}

void add_new(OutputField added, const std::string& owner, std::vector<OutputField>& fields) {
  if (!is_plain(added.name) || std::ranges::count(fields, added.name, &OutputField::name) > 0) {
    throw InputError(owner + " has a field \"" + added.name +
                     "\", but names must be new, and made of letters, digits and _ + - .");
  }
  fields.push_back(std::move(added));
}

void add_physics(const Model& model, std::size_t p, std::vector<OutputField>& fields) {
  const Chosen<Physics>& physics = model.equations.physics[p];
  for (std::size_t n = 0; n < model.fields.of_physics[p].size(); ++n) {
    const auto copy = [p, n](const FlowView& flow, int index, const FlowRow& row, Out values) {
      std::copy_n(flow.fields_of(p, index)[n], row.count, values);
    };
    if (const Component& own = model.fields.of_physics[p][n]; own.field->shown) {
      add_new({own.name(), own.field->units, copy, nullptr, true}, physics.label(), fields);
    }
  }
  for (int n = 0; const Quantity& added : physics->quantities()) {
    const auto measure = [&physics, p, quantity = n++](const FlowView& flow, int index,
                                                       const FlowRow& row, Out values) {
      physics->measure(quantity, row, flow.fields_of(p, index), values);
    };
    add_new({added.name, added.units, measure}, physics.label(), fields);
  }
}

std::vector<OutputField> usual_fields(const Case& setup, const Model& model) {
  std::vector<OutputField> fields = output_fields(model);
  for (const Chosen<Analysis>& analysis : setup.analyses) {
    for (const Quantity& added : analysis->fields()) {
      add_new({added.name, added.units, {}, &analysis}, analysis.label(), fields);
    }
  }
  return fields;
}

}  // namespace

bool is_plain(const std::string& name) {
  return !name.empty() && lower_case(name).find_first_not_of(
                              "abcdefghijklmnopqrstuvwxyz0123456789_+-.") == std::string::npos;
}

void OutputField::fill(const FlowView& flow, std::span<double> values) const {
  const std::size_t width = values.size() / flow.rows();
  for (int row = 0; row < flow.rows(); ++row) {
    evaluate(flow, row, flow.row(row), &values[row * width]);
  }
}

OutputField find_field(const Case& setup, const Model& model, const std::string& name) {
  std::vector<OutputField> fields = usual_fields(setup, model);
  fields.push_back(field("velocity_vertical", "cm/s", [](const FlowRow& row, int i) {
    return dot(row.velocity(i), vector_at(row.up, i));
  }));
  std::vector<std::string> names;
  for (const OutputField& candidate : fields) {
    if (candidate.name == name) {
      return candidate;
    }
    names.push_back(candidate.name);
  }
  throw InputError("there is no field \"" + excerpt(name) + "\". The fields are: " + join(names) +
                   ".");
}

std::vector<OutputField> snapshot_fields(const Case& setup, const Model& model) {
  std::vector<OutputField> fields;
  try {
    for (const std::string& name : setup.settings.output.fields) {
      if (std::ranges::count(fields, name, &OutputField::name) == 0) {
        fields.push_back(find_field(setup, model, name));
      }
    }
  } catch (const InputError& error) {
    throw InputError(std::string("output.fields: ") + error.what());
  }
  return fields.empty() ? usual_fields(setup, model) : fields;
}

std::vector<OutputField> output_fields(const Model& model) {
  std::vector<OutputField> fields{
      field("density", "g/cm^3", [](const FlowRow& row, int i) { return row.density(i); }),
      field("pressure", "erg/cm^3", [](const FlowRow& row, int i) { return row.pressure(i); }),
      field("temperature", "K", [](const FlowRow& row, int i) {
        return row.background.temperature[i] + row.deviation.temperature[i];
      })};
  for (int axis = 0; axis < model.block.dimension; ++axis) {
    fields.push_back(field(std::string("velocity_") + "xyz"[axis], "cm/s",
                           [axis](const FlowRow& row, int i) { return row.velocity(i)[axis]; }));
  }
  fields.insert(fields.end(),
                {field("mach", "1", [](const FlowRow& row, int i) { return row.mach(i); }),
                 field("density_deviation", "g/cm^3",
                       [](const FlowRow& row, int i) { return row.deviation.density[i]; }),
                 field("pressure_deviation", "erg/cm^3",
                       [](const FlowRow& row, int i) { return row.deviation.pressure[i]; }),
                 field("temperature_deviation", "K",
                       [](const FlowRow& row, int i) { return row.deviation.temperature[i]; }),
                 {"entropy_deviation", "1",
                  [](const FlowView& /*flow*/, int /*index*/, const FlowRow& row, Out values) {
                    entropy_deviation(row, values);
                  }}});
  for (OutputField& one : fields) {
    one.probed = one.name.starts_with("velocity_") || one.name.ends_with("_deviation");
  }
  for (int s = 0; s < model.layout.species; ++s) {
    fields.push_back(field("species_" + plain_name(model.background.species()[s], model.equations),
                           "1", [s](const FlowRow& row, int i) {
                             return row.background.species[s][i] + row.deviation.species[s][i];
                           }));
  }
  for (std::size_t p = 0; p < model.equations.physics.size(); ++p) {
    add_physics(model, p, fields);
  }
  return fields;
}

}  // namespace poise
