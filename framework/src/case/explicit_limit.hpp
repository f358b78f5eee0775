// Low-Mach fluxes may damp pressure several times faster than sound crosses a cell, and then an
// explicit step has to be shorter than the acoustic Courant condition says.
#pragma once

#include "case/case.hpp"

namespace poise {

/// Lowers the Courant number of an explicit run to what its flux and reconstruction can bear, and
/// warns if the case asked for `cfl_uc`.
void limit_explicit_step(Case& setup, const Host& host);

}  // namespace poise
