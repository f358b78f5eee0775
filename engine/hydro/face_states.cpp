#include "hydro/face_states.hpp"

#include <map>

#include "background/resting_species.hpp"
#include "hydro/heads.hpp"

namespace poise {
namespace {

constexpr int side_rows = 11;

std::vector<int> kinds_of_rows(const Model& model, int axis) {
  std::map<std::array<const ReferenceValues<In>*, 2>, int> known;
  std::vector<int> kinds(model.block.padded_rows());
  for (int row = 0; row < model.block.padded_rows(); ++row) {
    const std::array references{&model.reference(row, centre).values,
                                &model.reference(row, axis).values};
    kinds[row] = known.emplace(references, known.size()).first->second;
  }
  return kinds;
}

/// For each scalar, whether its background is the same throughout every stencil along an axis.
std::vector<bool> level_scalars(const Model& model, int axis) {
  const int reach = model.block.ghosts[axis];
  std::vector<bool> level(model.layout.scalars(), true);
  for (int s = 0; s < model.layout.scalars(); ++s) {
    model.block.faces(axis).for_each([&](const Index& face) {
      for (int k = -reach; k < reach && level[s]; ++k) {
        const Index cell = shifted(face, axis, k);
        level[s] = model.reference(cell).scalars[s][cell[0]] ==
                   model.reference(face, axis).scalars[s][face[0]];
      }
    });
  }
  return level;
}

}  // namespace

FaceStates::FaceStates(const Model& model, const Primitives& primitives, const MethodTables& tables)
    : walls_(model),
      model_(&model),
      primitives_(&primitives),
      tables_(&tables),
      by_temperature_(model.equations.reconstruction->uses_temperature()),
      adds_heads_((model.turning.through_faces || model.fields.head != nullptr) &&
                  !model.traits.carries_heads),
      begins_at_centre_(model.mesh.geometry.has_centre() && model.block.offset[0] == 0),
      bounds_species_(model.equations.reconstruction->bounds_species()),
      jump_weights_(model.equations.reconstruction->jump_weights()),
      rows_(model.block, std::size_t{2} * (side_rows + model.layout.scalars() + max_reach) + 3) {
  int taken = 0;
  const auto take = [&] { return rows_[taken++]; };
  for (Side& side : sides) {
    side = {
        take(), take(), take(), take(), take(), take(), take(), take(), {take(), take(), take()},
        {}};
    side.flux_pressure =
        model.traits.modifies_pressure || adds_heads_ ? side.flux_pressure : side.pressure;
    if (primitives.ions == Primitives::absent) {
      side.ions = side.electrons = nullptr;
    }
    std::generate_n(std::back_inserter(side.scalars), model.layout.scalars(), take);
  }
  for (const int end : {0, 1}) {
    const Side& side = sides[end];
    thermo_sides_[end] = {side.density, side.ions,     side.electrons,  side.pressure,
                          {},           side.enthalpy, side.sound_speed};
    for (int d = 0; d < 3; ++d) {
      thermo_sides_[end].velocity[d] =
          d < model.layout.dimension ? side.velocity[d] : model.mesh.pool->zeros();
    }
  }
  for (int s = 0; s < model.layout.scalars(); ++s) {
    if (model.particles[s].ions > 0) {
      fractions_.push_back(s);
    }
  }
  head_sides_ = {take(), take()};
  BalanceFaces batch{};
  std::generate(batch.scratch.begin(), batch.scratch.end(), take);
  batch.energy_flux = model.traits.adds_energy_flux ? take() : nullptr;
  batch.zeros = model.mesh.pool->zeros();

  const Reconstruction& reconstruction = *model.equations.reconstruction;
  batch.dimension = model.layout.dimension;
  batch.stencil_size = 2 * reconstruction.reach();
  batch.reconstruction = &reconstruction;
  batch.background_moves = model.background_moves;
  if (std::ssize(jump_weights_) == batch.stencil_size - 2) {
    batch.jump_weights = jump_weights_;
  }
  batch.straight = model.mesh.face_frame({}, 0) != nullptr;
  const auto bind = [&](FaceVariable& variable, const auto& row_of) {
    variable.left = row_of(sides[0]);
    variable.right = row_of(sides[1]);
  };
  bind(batch.density, [](const Side& side) { return side.density; });
  bind(batch.thermal,
       [&](const Side& side) { return by_temperature_ ? side.temperature : side.pressure; });
  for (int d = 0; d < 3; ++d) {
    bind(batch.velocity[d], [&](const Side& side) { return side.velocity[d]; });
  }
  if (model.layout.carried > 0) {
    bind(batch.carried, [](const Side& side) { return side.scalars[0]; });
  }
  bind(particles_[0], [](const Side& side) { return side.ions; });
  bind(particles_[1], [](const Side& side) { return side.electrons; });
  batch.left_flux_pressure = sides[0].flux_pressure;
  batch.right_flux_pressure = sides[1].flux_pressure;
  for (int axis = 0; axis < model.block.axes; ++axis) {
    batch.normal_axis = model.mesh.aligned ? std::optional(axis) : std::nullopt;
    lines_[axis].batch = batch;
    lines_[axis].kinds = kinds_of_rows(model, axis);
    lines_[axis].pointed_kinds.fill(-1);
    lines_[axis].level = level_scalars(model, axis);
  }
}

void FaceStates::point_at(int axis, const Index& start) {
  Line& line = lines_[axis];
  BalanceFaces& batch = line.batch;
  const std::ptrdiff_t stride = primitives_->field_stride();
  const std::ptrdiff_t thermal = by_temperature_ ? primitives_->temperature : Primitives::pressure;
  const int size = batch.stencil_size;
  const Index first = shifted(start, axis, -size / 2);
  const int first_row = model_->block.padded_row(first);
  const int next_row = model_->block.padded_row(shifted(first, axis, 1)) - first_row;
  for (int k = 0; k < size; ++k) {
    const int row = first_row + k * next_row;
    const In values = primitives_->row(row) + (axis == 0 ? first[0] + k : 0);
    batch.density.deviation[k] = values;
    batch.thermal.deviation[k] = values + thermal * stride;
    batch.pressure_deviation[k] = values + Primitives::pressure * stride;
    with_dimension(batch.dimension, [&](auto dimension) {
      for (int d = 0; d < dimension; ++d) {
        batch.velocity[d].deviation[k] = values + (Primitives::velocity + d) * stride;
      }
    });
    if (std::exchange(line.pointed_kinds[k], line.kinds[row]) != line.kinds[row]) {
      point_at_background(axis, shifted(first, axis, k), k);
    }
  }
  batch.coefficients = tables_->faces[axis][first_row + size / 2 * next_row];
  if (model_->layout.carried > 0) {
    point_at_field(line, primitives_->first_scalar, batch.carried.deviation);
  }
}

void FaceStates::point_at_background(int axis, const Index& cell, int k) {
  Line& line = lines_[axis];
  BalanceFaces& batch = line.batch;
  const auto for_variables = [&](const ReferenceRow& row, const auto& point) {
    point(batch.density, row->density);
    point(batch.thermal, by_temperature_ ? row->temperature : row->pressure);
    for (int d = 0; d < batch.dimension; ++d) {
      point(batch.velocity[d], row->velocity[d]);
    }
    if (model_->layout.carried > 0) {
      point(batch.carried, row.scalars[0]);
    }
  };
  const ReferenceRow row = model_->reference(cell);
  const ReferenceRow face = model_->reference(cell, axis);

  line.scalar_backgrounds[k] = row.scalars;
  for_variables(
      row, [&](FaceVariable& variable, In values) { variable.background[k] = values + cell[0]; });
  batch.potential[k] = row->potential + cell[0];
  if (k > 0) {
    batch.face_potential[k - 1] = face->potential + cell[0];
  }
  if (k == batch.stencil_size / 2) {
    for_variables(face,
                  [](FaceVariable& variable, In values) { variable.face_background = values; });
  }
}

void FaceStates::point_at_field(const Line& line, int field, Stencil& stencil) const {
  const std::ptrdiff_t shift = field * primitives_->field_stride();
  for (int k = 0; k < line.batch.stencil_size; ++k) {
    stencil[k] = line.batch.density.deviation[k] + shift;
  }
}

void FaceStates::compute(int axis, const Index& start, int count, const Terms& terms,
                         FaultWatch& watch) {
  BalanceFaces& batch = lines_[axis].batch;
  batch.count = count;
  batch.walls = walls_.seen_from(axis, start);
  point_at(axis, start);
  const bool has_heads = point_at_heads(*model_, *primitives_, terms, axis, start, heads_);
  batch.heads = has_heads && !adds_heads_ ? &heads_ : nullptr;
  const ReferenceRow face = model_->reference(start, axis);
  const auto& [left, right] = sides;
  const std::optional<RowTable>& table = tables_->resting_species[axis];
  const std::span<const In> resting =
      table ? (*table)[model_->block.padded_row(start)] : std::span<const In>();

  watch.enter(model_->equations.wellbalance);
  model_->equations.wellbalance->reconstruct(batch);
  if (axis == 0 && begins_at_centre_) {
    // Nothing crosses it, but what is extrapolated there need not be a state of the gas.
    left.density[0] = right.density[0] = batch.thermal.left[0] = batch.thermal.right[0] = 0;
  }
  watch.check_finite(count, {left.density, right.density, batch.thermal.left, batch.thermal.right},
                     "a reconstructed value");
  if (model_->layout.species > 0) {
    watch.enter(model_->equations.reconstruction);
    reconstruct_species(axis, face, resting);
  }

  watch.enter(model_->equations.eos);
  complete(face, count);
  watch.check_finite(count, {left.sound_speed, right.sound_speed},
                     "the reconstructed density or pressure is negative, so the sound speed");
  if (bounds_species_ && !fractions_.empty()) {
    finish_fractions(face, resting, count);
  }
  if (adds_heads_) {
    add_heads(batch, has_heads);
  }
}

void FaceStates::add_heads(const BalanceFaces& batch, bool any) const {
  if (any) {
    reconstruct_heads(batch, heads_, head_sides_[0], head_sides_[1]);
  }
  for (const int end : {0, 1}) {
    const Side& side = sides[end];
    vectorized(batch.count,
               [out = side.flux_pressure, density = batch.density.face_background,
                own = model_->traits.modifies_pressure ? side.flux_pressure : side.pressure,
                head = any ? head_sides_[end] : batch.zeros](int i) {
                 out[i] = own[i] + density[i] * head[i];
               });
  }
}

void FaceStates::reconstruct_species(int axis, const ReferenceRow& face,
                                     std::span<const In> resting) {
  const Layout& layout = model_->layout;
  const Line& line = lines_[axis];
  const BalanceFaces& batch = line.batch;
  const Reconstruction& reconstruction = *batch.reconstruction;
  const int count = batch.count;
  const auto& [left, right] = sides;
  // The equation of state always sees deviations, which keeps a composition gradient at rest.
  if (left.ions != nullptr) {
    point_at_field(line, primitives_->ions, particles_[0].deviation);
    point_at_field(line, primitives_->ions + 1, particles_[1].deviation);
    batch.reconstruct_deviations(
        std::array<const FaceVariable*, 2>{particles_.data(), &particles_[1]});
  }
  // What is advected can stay within bounds only if the limiter sees totals.
  Stencil cells{};
  for (int s = layout.carried; s < layout.scalars(); ++s) {
    point_at_field(line, primitives_->first_scalar + s, cells);
    if (bounds_species_ && !line.level[s]) {
      with_widest_vectors([&, level = face.scalars[s]] {
        for (int k = 0; k < batch.stencil_size; ++k) {
          each(whole_vectors(count), [level, out = batch.scratch[k],
                                      deviation = std::exchange(cells[k], batch.scratch[k]),
                                      usual = line.scalar_backgrounds[k][s] +
                                              (axis == 0 ? k - batch.stencil_size / 2 : 0)](int i) {
            out[i] = (usual[i] - level[i]) + deviation[i];
          });
        }
      });
    }
    reconstruction.reconstruct_species(count, cells, left.scalars[s], right.scalars[s]);
    if (const int at = resting::correction(s - layout.carried);
        !resting.empty() && (resting[at] != batch.zeros || resting[at + 1] != batch.zeros)) {
      correct_species(count, cells, batch.stencil_size / 2, {resting[at], resting[at + 1]},
                      {left.scalars[s], right.scalars[s]});
    }
  }
}

/// Limited mass fractions no longer sum to one, so they are scaled until they do. And the equation
/// of state has seen their deviations, but their limited totals are advected. If they are
/// `resting`, the enthalpy follows the latter, so that the limiter moves no buoyancy.
void FaceStates::finish_fractions(const ReferenceRow& face, std::span<const In> resting,
                                  int count) const {
  const bool keeps_buoyancy = !resting.empty() && model_->composition_matters;
  with_widest_vectors([&, length = whole_vectors(count), zeros = model_->mesh.pool->zeros()] {
    const Side& left = sides[0];
    const Side& right = sides[1];
    const auto& sums = lines_[0].batch.scratch;
    const In ion = keeps_buoyancy ? resting[resting::ion_heat] : zeros;
    const In electron = keeps_buoyancy ? resting[resting::electron_heat] : zeros;
    std::array<In, 2> before{left.scalars[fractions_[0]], right.scalars[fractions_[0]]};
    for (const int s : std::span(fractions_).subspan(1)) {
      each(length, [&, a = left.scalars[s], b = right.scalars[s]](int i) {
        sums[0][i] = before[0][i] + a[i];
        sums[1][i] = before[1][i] + b[i];
      });
      before = {sums[0], sums[1]};
    }
    each(length, [&](int i) {
      for (int end = 0; end < 2; ++end) {
        const Side& side = sides[end];
        sums[end][i] = before[end][i] / (1 + before[end][i]);
        side.enthalpy[i] += ion[i] * side.ions[i] + electron[i] * side.electrons[i];
      }
    });
    for (const int s : fractions_) {
      each(length, [&, excess = std::array{left.scalars[s], right.scalars[s]},
                    background = face.scalars[s], particles = model_->particles[s]](int i) {
        const double kappa = ion[i] * particles.ions + electron[i] * particles.electrons;
        const double usual = background[i];
        for (int end = 0; end < 2; ++end) {
          const double scaled = excess[end][i] - (usual + excess[end][i]) * sums[end][i];
          excess[end][i] = scaled;
          sides[end].enthalpy[i] -= kappa * scaled;
        }
      });
    }
  });
}

void FaceStates::complete(const ReferenceRow& face, int count) const {
  const Thermodynamics& thermodynamics = model_->background.thermodynamics();
  for (int end = 0; end < 2 && by_temperature_; ++end) {
    const Side& side = sides[end];
    thermodynamics.pressure_from_temperature(
        face.thermo(count, side.density, side.ions, side.electrons), side.temperature,
        side.pressure);
  }
  thermodynamics.complete(face.thermo(count, nullptr, nullptr, nullptr), thermo_sides_);
  for (int d = 0; d < model_->layout.dimension && model_->background_moves; ++d) {
    vectorized(count, [d, &both = sides, drift = face->velocity[d]](int i) {
      for (const Side& side : both) {
        side.enthalpy[i] += side.velocity[d][i] * drift[i];
        side.velocity[d][i] += drift[i];
      }
    });
  }
}

}  // namespace poise
