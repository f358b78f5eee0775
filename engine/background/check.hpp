// Checks of a case that need its mesh. All throw InputError, on all ranks alike.
#pragma once

namespace poise {

class Model;

/// Refuses a background that does not suit the boundaries or the balancing method.
void check_background(const Model& model);

}  // namespace poise
