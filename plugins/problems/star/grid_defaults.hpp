// The grid that suits a part of a star, for each kind of grid.
#pragma once

#include <poise/problem.hpp>

#include "model.hpp"

namespace star {

/// The radii that the grid will cover, since the case may give the grid's own keys.
Span grid_span(const poise::CaseDefaults& defaults, const Span& span);

void set_grid(poise::CaseDefaults& defaults, const Span& span);

/// Makes a round grid a wedge, if its cells would otherwise be far wider than deep at this radius.
/// That does not depend on their numbers, so a run can go on to finer ones.
void fit_width(poise::CaseDefaults& defaults, const Span& span, double radius);

/// Makes the cells thin where the pressure scale height is short. With `only_if_needed`, they stay
/// uniform unless that would leave a scale height unresolved.
void follow_scale_height(poise::CaseDefaults& defaults, const Model& model, const Span& span,
                         bool only_if_needed);

}  // namespace star
