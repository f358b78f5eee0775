#include "background/equilibrium.hpp"

namespace poise {

Equilibrium::Equilibrium(const Equations& equations, const Communicator& ranks,
                         BackgroundShift shift)
    : Domain(equations, ranks),
      background(equations, std::move(shift)),
      turning(*this, equations),
      particles(layout.carried) {
  for (const Species& species : background.species()) {
    const double ions = species.mass_number > 0 ? 1 / species.mass_number : 0;
    particles.push_back({ions, ions * species.charge});
  }

  ranks.together([&] {
    const Background first = background.at(mesh.geometry.site({}));
    enthalpy_offset = background.reference(first).state.enthalpy() + first.potential +
                      0.5 * dot(first.velocity, first.velocity) - *first.total_enthalpy;
    for (int axis = centre; axis < block.dimension; ++axis) {
      references_[axis + 1] = {block, *mesh.pool, extent(axis),
                               [&](const Index& index, auto& extras) {
                                 return reference_of(background_at(block.global(index), axis),
                                                     *equations.wellbalance, extras);
                               }};
    }
    gravity_ = {block, *mesh.pool, extent(centre), [&](const Index& cell, auto&) {
                  return Gravity<double>{background_at(block.global(cell), centre).gravity};
                }};
    balance_ = {block, *mesh.pool, block.owned(),
                [&](const Index& cell, auto&) { return balance_at(cell); }};
  });
  background_moves = ranks.any(background_moves);
  composition_matters = ranks.any(composition_matters);
}

Box Equilibrium::extent(int axis) const {
  Box box = axis == centre ? block.padded() : block.owned();
  if (axis != centre) {
    box.lower[axis] -= block.ghosts[axis] - 1;
    box.upper[axis] += block.ghosts[axis];
  }
  return box;
}

void Equilibrium::straighten_enthalpy(const PaddedFields& lines) {
  const auto line_at = [&](const Index& index, int axis) -> EnthalpyLine {
    if (axis == centre) {
      return {*lines(index, 0), *lines(index, 1)};
    }
    const Index behind = shifted(index, axis, -1);
    const bool level =
        step(behind, index, axis).potential == 0 && step(index, index, axis).potential == 0;
    return {level ? 0.5 * (*lines(behind, 0) + *lines(index, 0)) : 0, 0};
  };
  for (int axis = centre; axis < block.dimension; ++axis) {
    references_[axis + 1] = {
        block, *mesh.pool, extent(axis), [&](const Index& index, auto& extras) {
          ReferenceValues<double> values =
              references_[axis + 1].at(block.padded_row(index), index[0], extras);
          const EnthalpyLine line = line_at(index, axis);
          values.total_enthalpy += line.shift;
          values.enthalpy_shift = line.shift;
          values.enthalpy_slope = line.slope;
          return values;
        }};
  }
}

BackgroundStep Equilibrium::step(const Index& cell, const Index& face, int axis) const {
  const int i = cell[0];
  const int f = face[0];
  const ReferenceRow here = reference(cell);
  const ReferenceRow there = reference(face, axis);
  double heat = there->total_enthalpy[f] - here->total_enthalpy[i];
  for (int s = 0; s < layout.scalars(); ++s) {
    heat += scalar_heat(here.values, i, particles[s]) * (there.scalars[s][f] - here.scalars[s][i]);
  }
  return {there->potential[f] - here->potential[i], heat};
}

Background Equilibrium::background_at(const Index& global, int axis) const {
  const Index place =
      axis == centre ? mesh.geometry.across_pole(global, turning.half_turn) : global;
  Background here = background.at(mesh.geometry.site(mesh.geometry.image(place, axis), axis));
  if (const std::optional<Matrix> turn = mesh.geometry.periodic_turn(place, axis)) {
    here.velocity = *turn * here.velocity;
    here.gravity = *turn * here.gravity;
  }
  return here;
}

ReferenceValues<double> Equilibrium::reference_of(const Background& here, const WellBalance& method,
                                                  std::vector<double>& extras) {
  const ReferenceState& reference = background.reference(here);
  if (layout.carried > 0) {
    extras.push_back(method.carried_background(here));
  }
  extras.insert(extras.end(), here.species.begin(), here.species.end());
  extras.insert(extras.end(), reference.coefficients.begin(), reference.coefficients.end());

  background_moves = background_moves || norm(here.velocity) > 0;
  composition_matters =
      composition_matters || reference.ion_heat != 0 || reference.electron_heat != 0;
  const ThermoState& state = reference.state;
  return {here.density,
          here.pressure,
          state.temperature,
          state.gamma1(),
          state.gruneisen(),
          *here.total_enthalpy,
          here.potential,
          here.velocity,
          reference.ion_heat,
          reference.electron_heat,
          0,
          0};
}

CellBalance<double> Equilibrium::balance_at(const Index& cell) const {
  const int i = cell[0];
  const ReferenceRow here = reference(cell);
  Vec3 pressure_gradient;
  Vec3 potential_gradient;
  Vec3 heat_gradient;
  for (int axis = 0; axis < block.dimension; ++axis) {
    for (const int side : {0, 1}) {
      const Index face = shifted(cell, axis, side);
      const int f = face[0];
      const FaceShape<In>& shape = mesh.faces(face, axis);
      const Vec3 outward = ((2 * side - 1) * shape.area[f] * mesh.cells(cell).inverse_volume[i]) *
                           vector_at(shape.normal, f);
      const BackgroundStep change = step(cell, face, axis);
      pressure_gradient =
          pressure_gradient + (reference(face, axis)->pressure[f] - here->pressure[i]) * outward;
      potential_gradient = potential_gradient + change.potential * outward;
      heat_gradient = heat_gradient + change.enthalpy * outward;
    }
  }
  // A parcel that is lifted by d lacks the heat rho d.grad(h0), and is denser by that times
  // gruneisen/c^2. The pressure gradient is what then fails to carry it.
  const double buoyancy = -here->gruneisen[i] / (here->gamma1[i] * here->pressure[i]) *
                          dot(pressure_gradient, heat_gradient);
  return {pressure_gradient, potential_gradient, buoyancy,
          here->density[i] * (here->total_enthalpy[i] + enthalpy_offset) - here->pressure[i]};
}

}  // namespace poise
