#include "smoothing.hpp"

namespace star {
namespace {

/// Knots inside `span`, at least one, that are evenly spread in units of `spacing`.
std::vector<double> inner_knots(const Span& span, const Curve& spacing) {
  Curve radius;  // against the number of spacings from the bottom
  radius.add(0, span.bottom);
  while (radius.y.back() < span.top) {
    const double r = radius.y.back();
    const double next = std::min(r + spacing(r) / 4, span.top);
    radius.add(radius.x.back() + (next - r) / spacing(r), next);
  }
  const int pieces = std::max(static_cast<int>(std::lround(radius.x.back())), 2);
  std::vector<double> knots;
  for (int piece = 1; piece < pieces; ++piece) {
    knots.push_back(radius(radius.x.back() * piece / pieces));
  }
  return knots;
}

double mean_of(const Curve& profile, const Span& span) {
  double integral = 0;
  double from = span.bottom;
  for (auto x = std::ranges::upper_bound(profile.x, from); from < span.top; ++x) {
    const double to = x == profile.x.end() ? span.top : std::min(*x, span.top);
    integral += (to - from) * (profile((from + to) / 2) - profile(span.bottom));
    from = to;
    if (x == profile.x.end()) {
      break;
    }
  }
  return profile(span.bottom) + integral / span.depth();
}

}  // namespace

SmoothProfile::SmoothProfile(Curve slope, double first_value)
    : slope_(std::move(slope)), values_{first_value} {
  for (std::size_t k = 1; k < slope_.x.size(); ++k) {
    values_.push_back(values_.back() +
                      (slope_.y[k - 1] + slope_.y[k]) / 2 * (slope_.x[k] - slope_.x[k - 1]));
  }
}

double SmoothProfile::value(double radius) const {
  const auto above = std::ranges::upper_bound(slope_.x, radius) - slope_.x.begin();
  const std::size_t k = above > 0 ? above - 1 : 0;
  return values_[k] + (slope_.y[k] + slope_(radius)) / 2 * (radius - slope_.x[k]);
}

Smoother::Smoother(const std::vector<Zone>& zones, const Curve& spacing) {
  knots_.push_back(zones.front().span.bottom);
  // By symmetry nothing has a slope at the centre.
  heirs_.push_back(knots_[0] > 0 ? 0 : 1);
  for (const Zone& zone : zones) {
    if (zone.convective) {
      heirs_.back() = static_cast<int>(knots_.size()) - 2;
    } else {
      for (const double knot : inner_knots(zone.span, spacing)) {
        heirs_.push_back(static_cast<int>(knots_.size()));
        knots_.push_back(knot);
      }
    }
    heirs_.push_back(static_cast<int>(knots_.size()) + (zone.convective ? 1 : 0));
    knots_.push_back(zone.span.top);
  }
}

SmoothProfile Smoother::operator()(const Curve& profile) const {
  // A knot's share, the slope weighted by its hat function, is the step between the means of the
  // profile on its two sides.
  const int count = static_cast<int>(knots_.size());
  Curve slope{knots_, std::vector<double>(count)};
  double first_value = profile(knots_.front());
  double below = first_value;
  for (int k = 0; k < count; ++k) {
    const double above =
        k + 1 < count ? mean_of(profile, {knots_[k], knots_[k + 1]}) : profile(knots_[k]);
    const int heir = heirs_[k];
    if (heir < 0) {
      first_value = above;
    } else if (heir < count) {
      slope.y[heir] += 2 * (above - below) /
                       (knots_[std::min(heir + 1, count - 1)] - knots_[std::max(heir - 1, 0)]);
    }
    below = above;
  }
  return {std::move(slope), first_value};
}

}  // namespace star
