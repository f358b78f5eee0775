// The flows of mass and angular momentum between the rings of a round grid.
#pragma once

#include "hydro/residual.hpp"
#include "poise/analysis.hpp"

namespace poise {

/// Of the state that `residual` has loaded, with `kept` as in Terms. Called on all ranks.
RingFlows measure_ring_flows(Residual& residual, double time, In kept);

}  // namespace poise
