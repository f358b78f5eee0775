// The forces that go through the faces with the pressure: part of the Coriolis force, and that of a
// field which is a `head`.
#pragma once

#include "hydro/primitives.hpp"
#include "hydro/terms.hpp"

namespace poise {

/// Those round a row of faces. Returns false if it has none.
bool point_at_heads(const Equilibrium& model, const Primitives& primitives, const Terms& terms,
                    int axis, const Index& start, Heads& heads);

/// For a method that does not carry them itself: what the heads add to the p'/rho0 on both sides.
void reconstruct_heads(const BalanceFaces& faces, const Heads& heads, Out left, Out right);

}  // namespace poise
