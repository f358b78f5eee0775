// The problem and the sources, which may follow a run and keep state between its steps.
#pragma once

#include "background/saved_state.hpp"

namespace poise {

/// Called on all ranks.
void show_observers(const Equations& equations, const Flow& flow);

void remember_problem(const Equations& equations, const Archive& archive);
void remember_sources(const Equations& equations, const Archive& archive);

}  // namespace poise
