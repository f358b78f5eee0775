// Which part of a star a run covers.
#pragma once

#include "analysis.hpp"

namespace star {

/// What the case says.
struct Request {
  std::optional<double> r_min;
  std::optional<double> r_max;
  std::optional<int> zone;
};

struct Domain {
  Span span;
  /// The zone that it was chosen for, unless the case gives both radii and no zone.
  std::optional<std::size_t> zone;
};

/// Four pressure scale heights up, and down to a tenth of that radius.
Span central_span(const Model& model, const Request& request);

/// The central span if that has a convection zone in it: with `whole`, all of one. Otherwise that
/// zone or the heaviest that Poise suits, with stable gas around it, or the central span again if
/// there is none. With `whole`, a core keeps its centre. Throws InputError if the request names a
/// zone that is not there.
Domain choose_domain(const Analysis& star, const Request& request, bool whole = true);

/// "from 1e+09 to 2e+09 cm".
std::string radii_text(const Span& span);
/// A sentence for a user whose radii have missed them.
std::string where_zones_are(const Analysis& star);

}  // namespace star
