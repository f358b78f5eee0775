// The keys of `output` that name analyses. Each is `false`, `true`, an object of parameters, or the
// value of the first parameter.
#pragma once

#include "case/layers.hpp"
#include "registry/registry.hpp"

namespace poise {

/// Makes each `false` or an object, so that the layers of a case merge key by key.
void spell_out_analyses(const Registry& registry, Json& document);
void spell_out_analyses(const Registry& registry, Edit& edit);

}  // namespace poise
