#include "hydro/primitives.hpp"

#include <sstream>

namespace poise {
namespace {

enum WorkRow { heat_row, volume_row, sound_row, work_rows };

bool needs_entropy(const Equations& equations) {
  return std::ranges::any_of(equations.sources,
                             [](const auto& source) { return source->needs_entropy(); });
}

bool needs_temperature(const Equations& equations) {
  return equations.reconstruction->uses_temperature() || needs_entropy(equations) ||
         std::ranges::any_of(equations.sources,
                             [](const auto& source) { return source->needs_temperature(); }) ||
         std::ranges::any_of(equations.physics,
                             [](const auto& one) { return one->traits().needs_temperature; });
}

std::vector<GhostRule> rules_of(const Fields& fields) {
  std::vector<GhostRule> rules = ghost_rules(fields.evolving());
  rules.push_back({Primitives::velocity, true});
  return rules;
}

bool has_vector(std::span<const Component> components) {
  return std::ranges::any_of(components, [](const Component& one) { return one.field->vector; });
}

/// Whether anything reads a vector in the cells round the axis.
bool needs_turned_ghosts(const Model& model) {
  return has_vector(model.fields.evolving()) ||
         std::ranges::any_of(model.equations.sources,
                             [](const auto& source) { return source->gives_stress(); });
}

int fields_before_temperature(const Model& model) {
  return model.layout.fields() + (model.background.composition_varies() ? 2 : 0);
}

void check_positive(const ThermoRow& row, In pressure_deviation) {
  for (int i = 0; i < row.count; ++i) {
    const double density = row.density[i] + row.density_deviation[i];
    const double pressure = row.pressure[i] + pressure_deviation[i];
    if (!(density > 0 && pressure > 0 && std::isfinite(density + pressure))) {
      std::ostringstream message;
      message << "the step leads to a density of " << density << " and a pressure of " << pressure
              << ", which must be positive";
      throw PointError(i, message.str());
    }
  }
}

}  // namespace

Primitives::Primitives(const Model& model, bool corners)
    : plan(model.mesh, corners, needs_turned_ghosts(model)),
      first_scalar(model.layout.first_scalar()),
      ions(model.background.composition_varies() ? model.layout.fields() : absent),
      temperature(needs_temperature(model.equations) ? fields_before_temperature(model) : absent),
      entropy(needs_entropy(model.equations) ? temperature + 1 : absent),
      spin(model.turning.through_faces
               ? std::max({fields_before_temperature(model), temperature + 1, entropy + 1})
               : absent),
      model_(&model),
      values_(model.block,
              std::max({fields_before_temperature(model), temperature + 1, entropy + 1, spin + 1}),
              plan.places),
      halo_(model.mesh, values_, rules_of(model.fields), corners, model.turning.half_turn),
      field_energy_(model),
      work_(model.block, work_rows),
      species_rows_(model.layout.species) {
  // A limiter keeps the species within bounds only if the ghosts are.
  std::vector<int> smooth = first_numbers(values_.fields());
  if (model.equations.reconstruction->bounds_species()) {
    smooth.erase(smooth.begin() + model.layout.stiff_fields(),
                 smooth.begin() + model.layout.first_slow());
  }
  halo_.continue_past_centre(model.mesh, std::move(smooth));
  if (const std::vector<Component>& derived = model.fields.derived; !derived.empty()) {
    derived_.emplace(model.block, static_cast<int>(derived.size()),
                     has_vector(derived) ? std::vector<int>() : model.block.scalar_places());
    derived_halo_.emplace(model.mesh, *derived_, ghost_rules(derived), corners,
                          model.turning.half_turn);
    derived_halo_->continue_past_centre(model.mesh, first_numbers(derived_->fields()));
  }
}

void Primitives::fill_derived_ghosts() { derived_halo_.value().fill_with_fixed(); }

In Primitives::own(const Component& component, const Index& cell, In kept) const {
  if (component.field->evolves()) {
    return values_(cell, component.index);
  }
  if (component.field->role == Field::Role::derived) {
    return derived_.value()(cell, component.index);
  }
  return kept != nullptr ? kept + model_->kept_at(cell, component) : model_->mesh.pool->zeros();
}

void Primitives::own_rows(std::size_t physics, const Index& cell, std::optional<In> kept,
                          std::vector<In>& rows) const {
  rows.clear();
  for (const Component& component : model_->fields.of_physics[physics]) {
    const bool there = kept || component.field->role != Field::Role::kept;
    rows.push_back(there ? own(component, cell, kept.value_or(nullptr)) : nullptr);
  }
}

void Primitives::fix_boundaries() {
  const Model& model = *model_;
  model.mesh.ranks.together([&] {
    const InitialDeviation initial(model);
    for (const Index& ghost : halo_.fixed()) {
      fix_ghost(ghost, initial.at(model.block.global(ghost)));
    }
  });
}

void Primitives::fix_ghost(const Index& ghost, const CellState& deviation) {
  const Layout& layout = model_->layout;
  *values_(ghost, density) = deviation.density;
  *values_(ghost, pressure) = deviation.pressure;
  for (int d = 0; d < layout.dimension; ++d) {
    *values_(ghost, velocity + d) = deviation.velocity[d];
  }
  for (int s = 0; s < layout.scalars(); ++s) {
    const double fraction = deviation.species[s];
    *values_(ghost, first_scalar + s) = fraction;
    if (ions != absent) {
      *values_(ghost, ions) += model_->particles[s].ions * fraction;
      *values_(ghost, ions + 1) += model_->particles[s].electrons * fraction;
    }
  }
  for (std::size_t n = 0; const Component& component : model_->fields.evolving()) {
    *values_(ghost, component.index) = deviation.fields[n++];
  }
  const int i = ghost[0];
  ThermoRow point = thermo(ghost, 1);
  std::vector<In> coefficients;
  for (const In row : point.coefficients) {
    coefficients.push_back(row + i);
  }
  point.density += i;
  point.pressure += i;
  point.temperature += i;
  point.coefficients = coefficients;
  derive(ghost, point);
}

void Primitives::derive(const Index& first, const ThermoRow& points) {
  const Thermodynamics& thermodynamics = model_->background.thermodynamics();
  const In excess = values_(first, pressure);
  if (temperature != absent) {
    thermodynamics.temperature_from_pressure(points, excess, values_(first, temperature));
  }
  if (entropy != absent) {
    // T ds = dh - dp/rho, by the trapezoidal rule from the background to the state.
    const Out out = values_(first, entropy);
    thermodynamics.enthalpy_and_sound_speed(points, excess, out, work_[sound_row]);
    vectorized(points.count, [=, warming = values_(first, temperature)](int i) {
      const auto mean_inverse = [](double usual, double change) {
        return (usual + 0.5 * change) / (usual * (usual + change));
      };
      out[i] = (out[i] - excess[i] * mean_inverse(points.density[i], points.density_deviation[i])) *
               mean_inverse(points.temperature[i], warming[i]);
    });
  }
  if (spin != absent) {
    const std::array<In, 3>& drift = model_->reference(first)->velocity;
    vectorized(points.count, [=, east = model_->turning.east(first),
                              lever = model_->turning.lever(first) + first[0],
                              u = values_(first, velocity), v = values_(first, velocity + 1),
                              u0 = drift[0] + first[0], v0 = drift[1] + first[0],
                              out = values_(first, spin)](int i) {
      out[i] = (east[0] * (u0[i] + u[i]) + east[1] * (v0[i] + v[i])) *
               (points.density[i] + points.density_deviation[i]) / (points.density[i] * lever[i]);
    });
  }
}

ThermoRow Primitives::thermo(const Index& start, int count) const {
  return model_->reference(start).thermo(count, values_(start, density),
                                         ions == absent ? nullptr : values_(start, ions),
                                         ions == absent ? nullptr : values_(start, ions + 1));
}

void Primitives::load(In state, FaultWatch& watch) {
  state_ = state;
  for (const Index& start : plan.border) {
    convert(start, watch);
  }
}

void Primitives::convert(const Index& start, FaultWatch& watch) {
  const Thermodynamics& thermodynamics = model_->background.thermodynamics();
  const Layout& layout = model_->layout;
  const In state = state_ + layout.at(model_->block.row(start), 0);
  watch.enter(model_->equations.eos);
  watch.enter_row(start);
  convert_flow(start, state);
  if (layout.scalars() > 0) {
    convert_scalars(start, state + layout.at(0, layout.first_scalar()));
  }
  for (const Component& component : model_->fields.evolving()) {
    std::copy_n(state + layout.at(0, component.index), layout.width,
                values_(start, component.index));
  }
  field_energy_.add(state, -1, work_[heat_row]);
  const ThermoRow points = thermo(start, layout.width);
  thermodynamics.pressure_from_heat(points, work_[heat_row], values_(start, pressure));
  if (watch.careful) {
    check_positive(points, values_(start, pressure));
  }
  derive(start, points);
  halo_.fill_ends(start);
}

void Primitives::convert_flow(const Index& start, In state) {
  const ReferenceValues<In>& reference = model_->reference(start).values;
  const int width = model_->layout.width;
  with_dimension(model_->layout.dimension, [&](auto dimension) {
    vectorized(width, [=, background = reference.density, drift = reference.velocity,
                       out = values_(start, 0), stride = field_stride(), heat = work_[heat_row],
                       volume = work_[volume_row]](int i) {
      const double deviation = state[i];
      const double total = background[i] + deviation;
      const double inverse = 1 / total;
      double kinetic = 0;
      for (int d = 0; d < dimension; ++d) {
        const double v =
            (state[(Layout::momentum + d) * width + i] - deviation * drift[d][i]) * inverse;
        out[(velocity + d) * stride + i] = v;
        kinetic += v * (drift[d][i] + 0.5 * v);
      }
      out[i] = deviation;
      volume[i] = inverse;
      heat[i] = state[(dimension + 1) * width + i] - total * kinetic;
    });
  });
}

void Primitives::convert_scalars(const Index& start, In state) {
  const int width = model_->layout.width;
  const In volume = work_[volume_row];
  const Out ion_row = ions == absent ? nullptr : values_(start, ions);
  const Out electron_row = ions == absent ? nullptr : values_(start, ions + 1);
  with_widest_vectors([&] {
    std::array<In, 2> sums{model_->mesh.pool->zeros(), model_->mesh.pool->zeros()};
    for (int s = 0; s < model_->layout.scalars(); ++s) {
      const In amount = state + model_->layout.at(0, s);
      const Out out = values_(start, first_scalar + s);
      const Particles particles = model_->particles[s];
      if (particles.ions == 0) {
        each(width, [=](int i) { out[i] = amount[i] * volume[i]; });
        continue;
      }
      each(width, [=](int i) {
        const double fraction = amount[i] * volume[i];
        out[i] = fraction;
        ion_row[i] = sums[0][i] + particles.ions * fraction;
        electron_row[i] = sums[1][i] + particles.electrons * fraction;
      });
      sums = {ion_row, electron_row};
    }
    if (model_->composition_matters) {
      each(width, [=, &reference = model_->reference(start).values,
                   excess = values_(start, density), heat = work_[heat_row]](int i) {
        heat[i] -= Equilibrium::scalar_heat(reference, i, {ion_row[i], electron_row[i]}) *
                   (reference.density[i] + excess[i]);
      });
    }
  });
}

CellRow Primitives::cell_row(const Index& start) const {
  const Layout& layout = model_->layout;
  const CellShape<In>& shape = model_->mesh.cells(start);
  const ReferenceRow reference = model_->reference(start);
  const CellBalance<In>& balance = model_->balance(start);
  for (int s = 0; s < layout.species; ++s) {
    species_rows_[s] = values_(start, first_scalar + layout.carried + s);
  }
  const auto component = [&](int d) {
    return d < layout.dimension ? values_(start, velocity + d) : model_->mesh.pool->zeros();
  };
  return {layout.width,
          layout.dimension,
          shape.position,
          shape.up,
          shape.height,
          shape.thickness,
          shape.volume,
          {reference->density, reference->pressure, reference->temperature, reference->gamma1,
           balance.buoyancy_frequency_squared, reference->velocity, model_->gravity(start),
           balance.pressure_gradient, reference.scalars.subspan(layout.carried)},
          {values_(start, density),
           values_(start, pressure),
           temperature == absent ? nullptr : values_(start, temperature),
           {component(0), component(1), component(2)},
           species_rows_}};
}

}  // namespace poise
