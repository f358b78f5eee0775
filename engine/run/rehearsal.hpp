// All that a new run does before it writes anything, on one rank and without MPI.
#pragma once

#include "registry/registry.hpp"
#include "run/output_size.hpp"

namespace poise {

/// Throws InputError for whatever a run would refuse, apart from its folder.
OutputSize rehearse(const Case& setup, const Registry& registry, const Host& host);

}  // namespace poise
