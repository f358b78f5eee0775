#include "hydro/initial_state.hpp"

#include <cstdint>
#include <sstream>

#include "hydro/field_energy.hpp"

namespace poise {
namespace {

/// One row of the initial state, on its way from primitive to conserved variables.
class InitialRow {
 public:
  explicit InitialRow(const Model& model) : model_(&model), rows_(model.block, row_count) {}

  /// Fills all of a cell's fields, except for the thermal part of its heat.
  void set(const Index& cell, const CellState& deviation, Out state) {
    const Layout& layout = model_->layout;
    const int i = cell[0];
    const auto field = [&](int index) -> double& { return state[index * layout.width + i]; };
    const ReferenceRow reference = model_->reference(cell);
    const double total = reference->density[i] + deviation.density;
    if (!(total > 0 && reference->pressure[i] + deviation.pressure > 0) ||
        !std::isfinite(deviation.density + deviation.pressure + norm(deviation.velocity))) {
      std::ostringstream message;
      message << "the density is " << total << ", the pressure "
              << reference->pressure[i] + deviation.pressure << " and the speed "
              << norm(deviation.velocity) << "; all must be finite, and the first two positive";
      throw PointError(i, message.str());
    }
    const Vec3 drift = vector_at(reference->velocity, i);
    field(Layout::density) = deviation.density;
    for (int d = 0; d < layout.dimension; ++d) {
      field(Layout::momentum + d) = total * deviation.velocity[d] + deviation.density * drift[d];
    }
    field(layout.heat()) = total * dot(deviation.velocity, drift + 0.5 * deviation.velocity);
    for (std::size_t n = 0; const Component& own : model_->fields.evolving()) {
      field(own.index) = deviation.fields[n++];
      if (!std::isfinite(field(own.index))) {
        throw PointError(i, "the field " + own.name() + " is not finite");
      }
    }

    rows_[pressure][i] = deviation.pressure;
    rows_[ions][i] = rows_[electrons][i] = 0;
    for (int s = 0; s < layout.scalars(); ++s) {
      const double fraction = deviation.species[s];
      const Particles& particles = model_->particles[s];
      field(layout.first_scalar() + s) = total * fraction;
      field(layout.heat()) +=
          Equilibrium::scalar_heat(reference.values, i, particles) * total * fraction;
      rows_[ions][i] += particles.ions * fraction;
      rows_[electrons][i] += particles.electrons * fraction;
    }
  }

  /// Adds the heat that gives the pressure, as a run will work it out.
  void add_heat(const Index& start, Out state) {
    const Thermodynamics& thermodynamics = model_->background.thermodynamics();
    const int count = model_->layout.width;
    const ReferenceRow reference = model_->reference(start);
    const bool varies = model_->background.composition_varies();
    const ThermoRow row = reference.thermo(count, state, varies ? rows_[ions] : nullptr,
                                           varies ? rows_[electrons] : nullptr);
    thermodynamics.enthalpy_and_sound_speed(row, rows_[pressure], rows_[heat], rows_[found]);
    for (int i = 0; i < count; ++i) {
      rows_[heat][i] = (reference->density[i] + state[i]) * rows_[heat][i] - rows_[pressure][i];
    }
    // An expansion and its inverse differ slightly, and that must not start sound waves.
    constexpr int refinements = 4;
    for (int pass = 0; pass < refinements; ++pass) {
      thermodynamics.pressure_from_heat(row, rows_[heat], rows_[found]);
      for (int i = 0; i < count; ++i) {
        rows_[heat][i] += (rows_[pressure][i] - rows_[found][i]) / reference->gruneisen[i];
      }
    }
    for (int i = 0; i < count; ++i) {
      state[model_->layout.heat() * count + i] += rows_[heat][i];
    }
  }

 private:
  enum { pressure, ions, electrons, heat, found, row_count };
  const Model* model_;
  Rows rows_;
};

}  // namespace

/// From the SplitMix64 finaliser (Steele, Lea and Flood 2014).
double random_value(int seed, long long cell) {
  std::uint64_t bits = seed;
  for (const std::uint64_t salt : {std::uint64_t{0}, static_cast<std::uint64_t>(cell)}) {
    bits += 0x9e3779b97f4a7c15U * (salt + 1);
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    bits ^= bits >> 31U;
  }
  return static_cast<double>(bits >> 11U) * 0x1p-52 - 1;
}

InitialDeviation::InitialDeviation(const Model& model) : model_(&model) {
  const Geometry& geometry = model.mesh.geometry;
  const std::optional<int> vertical = geometry.grid().vertical_axis();
  if (!vertical) {
    return;
  }
  const auto beyond = [&](int end) {
    return geometry.boundary(*vertical, end) == Boundary::dirichlet ? model.block.ghosts[*vertical]
                                                                    : 0;
  };
  first_ = -beyond(0);
  const int last = model.block.cells[*vertical] + beyond(1);
  std::vector<double> density;
  std::vector<double> pressure;
  std::vector<double> gamma1;
  std::vector<double> potential;
  std::vector<double> face_potential;
  for (int level = first_; level < last; ++level) {
    const Index cell = shifted({}, *vertical, level);
    const Background here = model.background.at(geometry.site(cell));
    density.push_back(here.density);
    pressure.push_back(here.pressure);
    gamma1.push_back(model.background.reference(here).state.gamma1());
    potential.push_back(here.potential);
    // The outermost faces of the ghosts may lie beyond the problem's reach, and matter to no flux.
    face_potential.push_back(level < 0 && level == first_
                                 ? here.potential
                                 : model.background.at(geometry.site(cell, *vertical)).potential);
  }
  face_potential.push_back(
      beyond(1) > 0
          ? potential.back()
          : model.background.at(geometry.site(shifted({}, *vertical, last), *vertical)).potential);
  settled_density_.resize(density.size());
  settled_pressure_.resize(density.size());
  model.equations.wellbalance->settle(
      {density, pressure, gamma1, potential, face_potential, settled_density_, settled_pressure_});

  if (model.layout.carried > 0 && model.block.dimension == 1) {
    carried_.resize(density.size());
    for (int level = first_; level < last; ++level) {
      density[level - first_] = at({level, 0, 0}).density;
    }
    model.equations.wellbalance->start_carried({density, potential, face_potential, carried_});
  }
}

int InitialDeviation::level(const Index& cell) const {
  return std::clamp(cell[*model_->grid().vertical_axis()] - first_, 0,
                    static_cast<int>(settled_density_.size()) - 1);
}

std::vector<double> initial_fields(const Model& model, const Site& site) {
  if (model.fields.evolving().empty()) {
    return {};
  }
  std::vector<double> state(model.layout.fields());
  for (std::size_t p = 0; const Chosen<Physics>& physics : model.equations.physics) {
    const std::vector<Component>& rows = model.fields.of_physics[p++];
    const std::vector<double> given = physics->initial(site);
    if (!given.empty() && given.size() != rows.size()) {
      throw InputError(physics.label() + " has " + std::to_string(rows.size()) +
                       " rows of fields, but gives " + std::to_string(given.size()) +
                       " initial values");
    }
    for (std::size_t n = 0; n < given.size(); ++n) {
      if (rows[n].field->evolves()) {
        state[rows[n].index] = given[n];
      }
    }
  }
  std::vector<double> values;
  for (const Component& own : model.fields.evolving()) {
    values.push_back(state[own.index]);
  }
  return values;
}

CellState InitialDeviation::at(const Index& global) const {
  const Equations& equations = model_->equations;
  const Index cell = model_->mesh.geometry.image(global);
  const Site site = model_->mesh.geometry.site(cell);
  const Background background = model_->background.at(site);
  CellState deviation{equations.problem->perturbation(site, background),
                      initial_fields(*model_, site)};
  deviation.species.resize(model_->layout.species);
  deviation.species.insert(deviation.species.begin(), model_->layout.carried,
                           carried_.empty() ? 0 : carried_[level(cell)]);
  if (!settled_density_.empty()) {
    deviation.density += settled_density_[level(cell)];
    deviation.pressure += settled_pressure_[level(cell)];
  }
  if (Box{{}, model_->block.cells}.contains(cell)) {
    deviation.density += equations.problem->noise() * background.density *
                         random_value(equations.conditions.seed, model_->block.number(cell));
  }
  return deviation;
}

void fill_initial_state(const Model& model, Out state) {
  std::optional<InitialDeviation> initial;
  model.mesh.ranks.together([&] { initial.emplace(model); });
  fill_state(
      model, [&](const Index& cell) { return initial->at(model.block.global(cell)); }, state);
}

void fill_state(const Model& model, const std::function<CellState(const Index&)>& deviation,
                Out state) {
  model.mesh.ranks.together([&] {
    const Block& block = model.block;
    InitialRow work(model);
    FieldEnergy energy(model);
    for (int row = 0; row < block.rows(); ++row) {
      const Index start = block.row_start(row);
      const Out fields = state + model.layout.at(row, 0);
      try {
        for (Index cell = start; cell[0] < block.size[0]; ++cell[0]) {
          work.set(cell, deviation(cell), fields);
        }
        work.add_heat(start, fields);
        energy.add(fields, 1, fields + model.layout.at(0, model.layout.heat()));
      } catch (const PointError& error) {
        throw InputError("the initial state of " + model.equations.problem.label() + " in " +
                         model.mesh.describe(block.global(shifted(start, 0, error.point))) + ": " +
                         error.what());
      }
    }
  });
}

}  // namespace poise
