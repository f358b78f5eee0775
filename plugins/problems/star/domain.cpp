#include "domain.hpp"

namespace star {
namespace {

constexpr double central_scale_heights = 4;
/// Over more than this, the speeds at the top and the bottom are too far apart for one short run.
constexpr double deepest_zone = 6;
/// But a zone that Poise suits from end to end is not cut unless it is deeper than this.
constexpr double deepest_whole_zone = 10;
/// The stable gas on each side is this many scale heights deep, or half as deep as the zone.
constexpr double stable_margin = 1;
/// A zone that has less of the central span has only a few cells.
constexpr double least_share = 0.03;

/// How far a margin reaches from `edge` towards `end`. Cells would smear a step in the density, so
/// it stops short of one in its outer half.
double before_step(const Model& model, double edge, double end) {
  constexpr int pieces = 20;
  double reached = (edge + end) / 2;
  for (int k = pieces / 2 + 1; k <= pieces; ++k) {
    const double next = std::lerp(edge, end, 1.0 * k / pieces);
    if (model.has_step(reached, next)) {
      break;
    }
    reached = next;
  }
  return reached;
}

Span span_around(const Analysis& star, std::size_t index, bool whole) {
  const Model& model = star.model;
  const ZoneFacts& zone = star.zones[index];
  const bool is_held =
      whole && zone.suited.top == zone.span.top && zone.scale_heights <= deepest_whole_zone;
  const double cut = is_held ? zone.span.top
                             : std::min(zone.suits ? zone.suited.top : zone.span.top,
                                        model.above(zone.span.bottom, deepest_zone));
  const double room = (cut - zone.span.bottom) / 2;
  // The margins stop short of the next zone, and of the model's ends.
  const double floor = index > 0 ? star.zones[index - 1].span.top : model.extent.bottom;
  const double ceiling =
      index + 1 < star.zones.size() ? star.zones[index + 1].span.bottom : model.extent.top;
  Span span{std::max({model.above(zone.span.bottom, -stable_margin), zone.span.bottom - room,
                      std::lerp(zone.span.bottom, floor, 0.8)}),
            cut};
  if (cut == zone.span.top) {
    span.top = before_step(
        model, cut,
        std::min({model.above(cut, stable_margin), cut + room, std::lerp(cut, ceiling, 0.8)}));
  }
  span.bottom =
      zone.span.bottom == 0 ? span.top / 10 : before_step(model, zone.span.bottom, span.bottom);
  return span;
}

/// Of the zones with a score above zero.
template <class Score>
std::optional<std::size_t> best_zone(const Analysis& star, const Score& score) {
  const auto best = std::ranges::max_element(star.zones, {}, score);
  return best != star.zones.end() && score(*best) > 0
             ? std::optional<std::size_t>(best - star.zones.begin())
             : std::nullopt;
}

}  // namespace

Span central_span(const Model& model, const Request& request) {
  const double goal = model.log_pressure(request.r_min.value_or(0)) - central_scale_heights;
  const std::size_t row =
      std::ranges::count_if(model.log_pressure.y, [=](double p) { return p > goal; });
  const double top = request.r_max.value_or(
      row < model.log_pressure.x.size() ? model.log_pressure.x[row] : model.extent.top);
  return {request.r_min.value_or(std::max(top / 10, model.extent.bottom)), top};
}

namespace {

Domain without_centre(const Analysis& star, const Request& request, bool whole) {
  const Span central = central_span(star.model, request);
  const Span allowed{request.r_min.value_or(0), request.r_max.value_or(INFINITY)};
  std::optional<std::size_t> zone = best_zone(star, [&](const ZoneFacts& facts) {
    return facts.luminosity <= 0 ? 0 : overlap(facts.span, central) - least_share * central.depth();
  });
  const auto is_central = [&](std::size_t index) {
    return request.r_max ||
           star.model.above(star.zones[index].span.top, stable_margin / 2) <= central.top;
  };
  if (request.zone) {
    const auto asked = static_cast<std::size_t>(*request.zone);
    if (asked >= star.zones.size() || overlap(star.zones[asked].span, allowed) <= 0) {
      throw poise::InputError(
          "`zone` is " + std::to_string(asked) + ", but there is no such zone" +
          (asked < star.zones.size() ? " between `r_min` and `r_max`. " : ". ") +
          where_zones_are(star));
    }
    if (zone == asked && star.zones[asked].span.top < central.top &&
        (!whole || is_central(asked))) {
      return {central, zone};
    }
    zone = asked;
  } else if (request.r_min && request.r_max) {
    return {central, std::nullopt};
  } else if (zone && (!whole || is_central(*zone))) {
    return {central, zone};
  } else if (!zone) {
    zone = best_zone(star, [&](const ZoneFacts& facts) {
      return facts.suits && overlap(facts.suited, allowed) > 0 ? facts.mass : 0;
    });
  }
  if (!zone) {
    return {central, zone};
  }
  const Span around = span_around(star, *zone, whole);
  const Span span{request.r_min.value_or(around.bottom), request.r_max.value_or(around.top)};
  return {span.depth() > 0 ? span : central, zone};
}

}  // namespace

Domain choose_domain(const Analysis& star, const Request& request, bool whole) {
  Domain domain = without_centre(star, request, whole);
  if (whole && !request.r_min && domain.zone && star.zones[*domain.zone].span.bottom == 0) {
    domain.span.bottom = 0;
  }
  return domain;
}

std::string radii_text(const Span& span) {
  if (span.depth() == 0) {
    return "at " + brief(span.bottom, 4) + " cm";
  }
  return "from " + brief(span.bottom, 4) + " to " + brief(span.top, 4) + " cm";
}

std::string where_zones_are(const Analysis& star) {
  if (star.zones.empty()) {
    return "By " + star.convection.evidence + ", the model convects nowhere";
  }
  constexpr std::size_t most_listed = 6;
  std::string text = "The model has";
  for (std::size_t k = 0; k < std::min(star.zones.size(), most_listed); ++k) {
    const ZoneFacts& zone = star.zones[k];
    text += (k > 0 ? "; zone " : " zone ") + std::to_string(k) + " " + radii_text(zone.span) +
            (zone.suits ? "" : ", but " + zone.obstacle);
  }
  return text + ". See `poise model`";
}

}  // namespace star
