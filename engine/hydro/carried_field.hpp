#pragma once

#include "background/model.hpp"

namespace poise {

/// Gives a state that another balancing method made the field that this one carries. Called on all
/// ranks.
void start_carried_field(const Model& model, Out state);

}  // namespace poise
