#include "hydro/face_states.hpp"

namespace poise {
namespace {

constexpr int side_rows = 11;

}  // namespace

FaceStates::FaceStates(const Model& model, const Primitives& primitives)
    : model_(&model),
      primitives_(&primitives),
      rows_(model.block, std::size_t{2} * (side_rows + model.layout.scalars() + max_reach)) {
  int taken = 0;
  const auto take = [&] { return rows_[taken++]; };
  for (Side& side : sides) {
    side = {
        take(), take(), take(), take(), take(), take(), take(), take(), {take(), take(), take()},
        {}};
    side.flux_pressure = model.traits.modifies_pressure ? side.flux_pressure : side.pressure;
    if (primitives.ions == Primitives::absent) {
      side.ions = side.electrons = nullptr;
    }
    std::generate_n(std::back_inserter(side.scalars), model.layout.scalars(), take);
  }
  std::generate(batch_.scratch.begin(), batch_.scratch.end(), take);

  const Reconstruction& reconstruction = *model.setup.reconstruction;
  batch_.dimension = model.layout.dimension;
  batch_.stencil_size = 2 * reconstruction.reach();
  batch_.reconstruction = &reconstruction;
  batch_.background_moves = model.background_moves;
  const auto bind = [&](FaceVariable& variable, const auto& row_of) {
    variable.left = row_of(sides[0]);
    variable.right = row_of(sides[1]);
  };
  bind(batch_.density, [](const Side& side) { return side.density; });
  bind(batch_.thermal, [&](const Side& side) {
    return reconstruction.uses_temperature() ? side.temperature : side.pressure;
  });
  for (int d = 0; d < 3; ++d) {
    bind(batch_.velocity[d], [&](const Side& side) { return side.velocity[d]; });
  }
  if (model.layout.carried > 0) {
    bind(batch_.carried, [](const Side& side) { return side.scalars[0]; });
  }
  batch_.left_flux_pressure = sides[0].flux_pressure;
  batch_.right_flux_pressure = sides[1].flux_pressure;
}

void FaceStates::point_at(int axis, const Index& start, int count) {
  const bool by_temperature = batch_.reconstruction->uses_temperature();
  const std::ptrdiff_t stride = primitives_->field_stride();
  const std::ptrdiff_t thermal = by_temperature ? primitives_->temperature : Primitives::pressure;
  const bool carries = model_->layout.carried > 0;
  batch_.count = count;
  for (int k = 0; k < batch_.stencil_size; ++k) {
    const Index cell = shifted(start, axis, k - batch_.stencil_size / 2);
    const int i = along_[k] = cell[0];
    const In values = cells_[k] = (*primitives_)(cell, 0);
    const StratumRow row = model_->stratum(cell);
    scalar_backgrounds_[k] = row.scalars;
    batch_.density.deviation[k] = values;
    batch_.density.background[k] = row->density + i;
    batch_.thermal.deviation[k] = values + thermal * stride;
    batch_.thermal.background[k] = (by_temperature ? row->temperature : row->pressure) + i;
    for (int d = 0; d < batch_.dimension; ++d) {
      batch_.velocity[d].deviation[k] = values + (Primitives::velocity + d) * stride;
      batch_.velocity[d].background[k] = row->velocity[d] + i;
    }
    if (carries) {
      batch_.carried.deviation[k] = values + primitives_->first_scalar * stride;
      batch_.carried.background[k] = row.scalars[0] + i;
    }
    batch_.potential[k] = row->potential + i;
    if (k > 0) {
      batch_.face_potential[k - 1] = model_->stratum(cell, axis)->potential + i;
    }
  }
  const StratumRow face = model_->stratum(start, axis);
  batch_.density.face_background = face->density;
  batch_.thermal.face_background = by_temperature ? face->temperature : face->pressure;
  for (int d = 0; d < batch_.dimension; ++d) {
    batch_.velocity[d].face_background = face->velocity[d];
  }
  batch_.carried.face_background = carries ? face.scalars[0] : nullptr;
}

Stencil FaceStates::deviations(int field) const {
  Stencil stencil{};
  for (int k = 0; k < batch_.stencil_size; ++k) {
    stencil[k] = cells_[k] + field * primitives_->field_stride();
  }
  return stencil;
}

void FaceStates::compute(int axis, const Index& start, int count, FaultWatch& watch) {
  point_at(axis, start, count);
  const StratumRow face = model_->stratum(start, axis);
  const auto& [left, right] = sides;

  watch.enter(model_->setup.wellbalance);
  model_->setup.wellbalance->reconstruct(batch_);
  watch.check_finite(count,
                     {left.density, right.density, batch_.thermal.left, batch_.thermal.right},
                     "a reconstructed value");
  watch.enter(model_->setup.reconstruction);
  reconstruct_species(face);

  watch.enter(model_->setup.eos);
  complete(face, left);
  complete(face, right);
  watch.check_finite(count, {left.sound_speed, right.sound_speed},
                     "the reconstructed density or pressure is negative, so the sound speed");
}

void FaceStates::reconstruct_species(const StratumRow& face) {
  const Layout& layout = model_->layout;
  const Reconstruction& reconstruction = *batch_.reconstruction;
  const int count = batch_.count;
  const auto& [left, right] = sides;
  // The equation of state always sees deviations, which keeps a composition gradient at rest.
  if (left.ions != nullptr) {
    reconstruction.reconstruct(count, deviations(primitives_->ions), left.ions, right.ions);
    reconstruction.reconstruct(count, deviations(primitives_->ions + 1), left.electrons,
                               right.electrons);
  }
  // What is advected can stay within bounds only if the limiter sees totals.
  const bool limited = reconstruction.bounded();
  for (int s = layout.carried; s < layout.scalars(); ++s) {
    FaceVariable species{deviations(primitives_->first_scalar + s),
                         {},
                         face.scalars[s],
                         left.scalars[s],
                         right.scalars[s]};
    if (!limited) {
      batch_.reconstruct_deviation(species);
      continue;
    }
    for (int k = 0; k < batch_.stencil_size; ++k) {
      species.background[k] = scalar_backgrounds_[k][s] + along_[k];
    }
    batch_.reconstruct_total(species);
  }
  if (!limited || left.ions == nullptr) {
    return;
  }
  // Limited mass fractions no longer sum to one, so they are scaled until they do.
  const auto for_mass_fractions = [&](const auto& work) {
    for (int s = layout.carried; s < layout.scalars(); ++s) {
      if (model_->particles[s].ions > 0) {
        work(s);
      }
    }
  };
  const Out surplus = batch_.scratch[0];
  for (const Side& side : sides) {
    std::fill_n(surplus, count, 0.0);
    for_mass_fractions([&](int s) {
      vectorized(count, [=, excess = side.scalars[s]](int i) { surplus[i] += excess[i]; });
    });
    vectorized(count, [=](int i) { surplus[i] /= 1 + surplus[i]; });
    for_mass_fractions([&](int s) {
      vectorized(count, [=, excess = side.scalars[s], background = face.scalars[s]](int i) {
        excess[i] -= (background[i] + excess[i]) * surplus[i];
      });
    });
  }
}

void FaceStates::complete(const StratumRow& face, const Side& side) const {
  const Thermodynamics& thermodynamics = model_->background.thermodynamics();
  const ThermoRow row = face.thermo(batch_.count, side.density, side.ions, side.electrons);
  if (batch_.reconstruction->uses_temperature()) {
    thermodynamics.pressure_from_temperature(row, side.temperature, side.pressure);
  }
  thermodynamics.enthalpy_and_sound_speed(row, side.pressure, side.enthalpy, side.sound_speed);

  with_dimension(batch_.dimension,
                 [&, velocity = side.velocity, enthalpy = side.enthalpy](auto dimension) {
                   if (!batch_.background_moves) {
                     vectorized(row.count, [=](int i) {
                       double square = 0;
                       for (int d = 0; d < dimension; ++d) {
                         square += velocity[d][i] * velocity[d][i];
                       }
                       enthalpy[i] += 0.5 * square;
                     });
                     return;
                   }
                   vectorized(row.count, [=, drift = face->velocity](int i) {
                     for (int d = 0; d < dimension; ++d) {
                       enthalpy[i] += velocity[d][i] * (drift[d][i] + 0.5 * velocity[d][i]);
                       velocity[d][i] += drift[d][i];
                     }
                   });
                 });
}

}  // namespace poise
