// All that is built on one background, and built again when that changes.
#pragma once

#include "time/signal_speeds.hpp"
#include "time/stepper.hpp"

namespace poise {

/// All functions are called on all ranks.
class Scheme {
 public:
  /// `mixed` is as in Residual.
  Scheme(const Case& setup, const Model& model, std::span<const double> mixed, VectorSpace& space)
      : residual(model, mixed),
        speeds(residual),
        stepper(setup.integrator, SolverSetup(setup), residual, space) {}

  /// Loads a state that has to be sound. Throws SharedError, naming the cell, if it is not.
  SignalSpeeds load(In state, In kept = nullptr) {
    residual.watch.fault.reset();
    residual.watch.careful = true;
    const SignalSpeeds found = speeds.load(state, kept);
    residual.watch.careful = false;
    if (!found.physical) {
      const Mesh& mesh = residual.model().mesh;
      const std::string where = mesh.ranks.first(residual.watch.describe(mesh));
      throw SharedError("the state is not physical" + (where.empty() ? "" : " in " + where));
    }
    return found;
  }

  Residual residual;
  SpeedFinder speeds;
  Stepper stepper;
};

}  // namespace poise
