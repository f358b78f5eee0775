#include "regrid/takeover.hpp"

#include <algorithm>

#include "background/time_scales.hpp"
#include "hydro/angular_momentum.hpp"
#include "regrid/field_remap.hpp"
#include "regrid/remap.hpp"
#include "regrid/silence.hpp"

namespace poise {
namespace {

/// Returns false if false waves are left in it.
bool take_state(const SolverSetup& solver, Simulation& earlier, Scheme& scheme, VectorSpace& space,
                Out state) {
  const Model& old = earlier.model();
  Residual& residual = scheme.residual;
  const Model& model = residual.model();
  const double time = earlier.counters().time;
  const FlowCharacter character(old, earlier.flow());
  const std::vector<double> original = gas_totals(old, earlier.state());
  // In a frame of another speed, the flow is carried as it is.
  const bool keeps_spin = model.turning.conserves() && old.turning.frame == model.turning.frame;
  const double spin =
      keeps_spin ? AngularMomentum(old, earlier.state()).net * volume_of(model) / volume_of(old)
                 : 0;
  const auto conserve = [&](Out to) {
    residual.filter(to);
    match_totals(old, original, model, to);
    if (keeps_spin) {
      RigidRotation(model).add(spin - AngularMomentum(model, to).net, to);
    }
  };
  remap(old, earlier.flow(), character, model, state);
  conserve(state);
  if (!character.slow) {
    return true;
  }

  const StateVector interpolated = space.sum<1>({{{1, state}}});
  const double crossing = 1 / scheme.load(state).advection;
  const double buoyancy_time = brunt_vaisala_time(model);
  // Waves that the earlier steps could follow are no error.
  const double dt =
      earlier.setup().settings.time.implicit ? earlier.natural_step() : 0.04 * buoyancy_time;
  const auto take_out_sound = [&] {
    return silence(solver, residual, space, time, std::min(0.1 * crossing, 0.25 * dt), state);
  };
  bool quiet = take_out_sound();
  if (const double a = std::min(crossing, 2 * dt);
      quiet && a > buoyancy_time && earlier.attempt(dt)) {
    const StateVector rate = space.take();
    remap(old, earlier.flow(), character, model, rate.get());
    residual.filter(rate.get());
    match_totals(old, gas_totals(old, earlier.state()), model, rate.get());
    space.sum<2>(rate.get(), {{{1 / dt, rate.get()}, {-1 / dt, interpolated.get()}}});
    quiet = settle(solver, residual, space, time, a, rate.get(), state) && take_out_sound();
  }
  space.trim();
  conserve(state);
  return quiet;
}

}  // namespace

std::unique_ptr<Simulation> take_over(const Case& setup, Simulation& earlier, const Host& host) {
  return std::make_unique<Simulation>(
      setup, earlier, [&](Scheme& scheme, VectorSpace& space, Out state) {
        std::vector<double> kept =
            remap_kept(earlier.model(), earlier.flow(), scheme.residual.model());
        if (!take_state(SolverSetup(setup), earlier, scheme, space, state)) {
          host.warn(
              "the implicit solver could not take the false waves out of the interpolated state");
        }
        return kept;
      });
}

}  // namespace poise
