// An interpolated flow is not quite free of divergence on its new grid, nor is its pressure the one
// that the grid would find. What is off would leave as sound.
#pragma once

#include "solver/stage_solver.hpp"

namespace poise {

/// Takes out of a state the sound that is faster than `a` seconds: a few backward Euler steps of
/// that length damp it, and momentum and pressure are extrapolated back to the start. All other
/// fields stay as they are. False if the steps fail. Called on all ranks.
bool silence(const SolverSetup& setup, Residual& residual, VectorSpace& space, double time,
             double a, Out state);

/// Likewise the edge of a convection zone does not quite hold the flow, and would launch gravity
/// waves. This relaxes the stable gas, in backward Euler steps of `a`, until it changes at the
/// `rate` that the earlier grid found. True waves have that rate already, and stay.
bool settle(const SolverSetup& setup, Residual& residual, VectorSpace& space, double time, double a,
            In rate, Out state);

}  // namespace poise
