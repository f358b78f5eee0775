#include "regrid/silence.hpp"

#include "regrid/samples.hpp"

namespace poise {

bool silence(const SolverSetup& setup, Residual& residual, VectorSpace& space, double time,
             double a, Out state) {
  constexpr int steps = 4;
  StageSolver solver(setup, residual, space);
  solver.probe(state, time);
  StateVector before;
  StateVector last = space.sum<1>({{{1, state}}});
  for (int step = 0; step < steps; ++step) {
    before = last;
    last = solver.solve(before, before.get(), a, time);
    if (!last) {
      return false;
    }
  }
  const StateVector quiet = space.sum<2>({{{steps, before.get()}, {1 - steps, last.get()}}});

  const Model& model = residual.model();
  const Layout& layout = model.layout;
  model.block.owned().for_each([&](const Index& cell) {
    const auto at = [&](int field) { return layout.at(model.block.row(cell), field) + cell[0]; };
    const ReferenceValues<In>& reference = model.reference(cell).values;
    const double density = reference.density[cell[0]];
    const double old_density = state[at(Layout::density)];
    for (int field = 0; field < layout.heat(); ++field) {
      state[at(field)] = quiet.get()[at(field)];
    }
    state[at(Layout::density)] += Expansion(reference, cell[0]).per_heat / density *
                                  (quiet.get()[at(layout.heat())] - state[at(layout.heat())]);
    for (int field = layout.first_scalar(); field < layout.first_slow(); ++field) {
      state[at(field)] *= (density + state[at(Layout::density)]) / (density + old_density);
    }
  });
  return true;
}

bool settle(const SolverSetup& setup, Residual& residual, VectorSpace& space, double time, double a,
            In rate, Out state) {
  constexpr int steps = 10;
  const Model& model = residual.model();
  const Layout& layout = model.layout;
  StageSolver solver(setup, residual, space);
  solver.probe(state, time);
  for (int step = 0; step < steps; ++step) {
    const StateVector base = space.sum<2>({{{1, state}, {-a, rate}}});
    const StateVector next = solver.solve(space.sum<1>({{{1, state}}}), base.get(), a, time);
    if (!next) {
      return false;
    }
    model.block.owned().for_each([&](const Index& cell) {
      const double stiffness =
          a * a * std::max(model.balance(cell).buoyancy_frequency_squared[cell[0]], 0.0);
      for (int field = 0; field <= layout.heat(); ++field) {
        const std::size_t at = layout.at(model.block.row(cell), field) + cell[0];
        state[at] += stiffness / (1 + stiffness) * (next.get()[at] - state[at]);
      }
    });
  }
  return true;
}

}  // namespace poise
