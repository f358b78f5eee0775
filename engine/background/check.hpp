// Checks of a case that need its mesh. All throw InputError, on all ranks alike.
#pragma once

#include "case/case.hpp"
#include "parallel/communicator.hpp"

namespace poise {

class Model;

/// Refuses a grid that does not fit in memory.
void check_size(const Case& setup, const Communicator& ranks);
/// Refuses a background that does not suit the boundaries or the balancing method.
void check_background(const Model& model);

}  // namespace poise
