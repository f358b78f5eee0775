// Starts a simulation from one on other cells.
#pragma once

#include "time/simulation.hpp"

namespace poise {

/// Called on all ranks. `earlier` is of no use afterwards.
std::unique_ptr<Simulation> take_over(const Case& setup, Simulation& earlier, const Host& host);

}  // namespace poise
