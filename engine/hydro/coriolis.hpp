// The Coriolis force. On a round grid its azimuthal part is the frame's angular momentum that the
// scheme's own mass fluxes bring, and the rest is the transpose of that, so it does no work. The
// transpose has the form of a pressure, and part of it goes through the faces as Heads.
#pragma once

#include "hydro/divergence.hpp"
#include "hydro/primitives.hpp"

namespace poise {

/// Adds the force to `rates`, a row's part of a state vector.
void add_coriolis_force(const Equilibrium& model, const Primitives& primitives, const Index& start,
                        const CellFaces& fluxes, Out rates);

}  // namespace poise
