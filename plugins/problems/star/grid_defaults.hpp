// The grid that suits a part of a star, for each kind of grid.
#pragma once

#include <poise/problem.hpp>

#include "model.hpp"

namespace star {

/// The radii that the grid will cover, since the case may give the grid's own keys.
Span grid_span(const poise::CaseDefaults& defaults, const Span& span);

/// A plane layer has no centre, and so leaves out a tenth of the span unless its bottom is `given`.
Span default_span(const poise::CaseDefaults& defaults, const Span& span, bool given);

/// Fewer layers serve a grid that `favours_zone`.
void set_grid(poise::CaseDefaults& defaults, const Span& span, bool favours_zone);

/// Makes a round grid a wedge, if its cells would otherwise be far wider than deep at this radius.
/// That does not depend on their numbers, so a run can go on to finer ones.
void fit_width(poise::CaseDefaults& defaults, const Span& span, double radius);

/// Makes the cells thin where the pressure scale height is short. With `only_if_needed`, they stay
/// uniform unless that would leave a scale height unresolved.
void follow_scale_height(poise::CaseDefaults& defaults, const Model& model, const Span& span,
                         bool only_if_needed);

/// Whether a polar or spherical grid begins at the centre, in a zone that leaves much of it stable.
bool is_core_in_envelope(const poise::CaseDefaults& defaults, const Span& zone, const Span& span);

/// Makes the cells uniform in the zone and at its edges, and ever deeper beyond. A whole sphere
/// then gets only as many layers as the zone needs.
void favour_zone(poise::CaseDefaults& defaults, const Model& model, const Span& zone,
                 const Span& span);

}  // namespace star
