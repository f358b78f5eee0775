#include "smoothing.hpp"

namespace star {
namespace {

/// A zone's edge is far sharper than a cell for slow convection, and most balancing methods drive
/// a false flow there. For those, a stable zone starts with a ramp in which the stratification
/// grows by this factor a cell, and each speed meets an edge that it can resolve.
constexpr double ramp_ratio = 3;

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

Smoother::Smoother(const Model& model, const std::vector<Zone>& zones, const Curve& cell_depth,
                   const Fidelity& fidelity)
    : sharp_(fidelity.keeps_burning) {
  Curve spacing = cell_depth;
  for (double& depth : spacing.y) {
    depth *= fidelity.smoothing;
  }
  // By symmetry nothing has a slope at the centre.
  add(zones.front().span.bottom, zones.front().span.bottom > 0 ? 1 : 0, 1);
  for (const Zone& zone : zones) {
    if (zone.convective) {
      rules_.back() = {0, -1};
      add(zone.span.top, 0, 1);
      continue;
    }
    const auto ramp = [&](bool meets_convection, double radius) {
      // A deeper ramp would change the structure of the star.
      const double room =
          std::min(zone.span.depth() / 4, model.scale_height(radius) / 3) / cell_depth(radius);
      return meets_convection ? std::min(fidelity.edge_cells, static_cast<int>(room)) : 0;
    };
    const int lower = ramp(&zone != &zones.front(), zone.span.bottom);
    const int upper = ramp(&zone != &zones.back(), zone.span.top);
    for (int k = 1; k <= lower; ++k) {
      add(zone.span.bottom + k * cell_depth(zone.span.bottom), std::pow(ramp_ratio, k - lower - 1),
          1);
    }
    const double depth = cell_depth(zone.span.top);
    for (const double knot : inner_knots({knots_.back(), zone.span.top - upper * depth}, spacing)) {
      add(knot, 1, 1);
    }
    for (int k = upper; k >= 1; --k) {
      add(zone.span.top - k * depth, std::pow(ramp_ratio, k - upper - 1), -1);
    }
    add(zone.span.top, 1, 1);
  }
}

void Smoother::add(double knot, double kept, int direction) {
  knots_.push_back(knot);
  rules_.push_back({kept, direction});
}

SmoothProfile Smoother::operator()(const Curve& profile) const {
  // A knot's share, the slope weighted by its hat function, is the step between the means of the
  // profile on its two sides. The first and the last place catch what leaves the range.
  const std::size_t count = knots_.size();
  std::vector<double> shares{profile(knots_.front())};
  double below = shares[0];
  for (std::size_t k = 0; k < count; ++k) {
    const double above =
        k + 1 < count ? mean_of(profile, {knots_[k], knots_[k + 1]}) : profile(knots_[k]);
    shares.push_back(above - below);
    below = above;
  }
  shares.push_back(0);
  for (const int direction : {1, -1}) {
    for (std::size_t step = 0; step < count; ++step) {
      const std::size_t k = direction > 0 ? step : count - 1 - step;
      if (rules_[k].direction == direction) {
        shares[direction > 0 ? k + 2 : k] += (1 - rules_[k].kept) * shares[k + 1];
        shares[k + 1] *= rules_[k].kept;
      }
    }
  }
  Curve slope;
  for (std::size_t k = 0; k < count; ++k) {
    slope.add(knots_[k], shares[k + 1] / width(k));
  }
  if (sharp_) {
    sharpen(slope);
  }
  return {std::move(slope), shares[0]};
}

double Smoother::width(std::size_t knot) const {
  return (knots_[std::min(knot + 1, knots_.size() - 1)] - knots_[knot > 0 ? knot - 1 : 0]) / 2;
}

/// Sharing by hat functions diffuses a slope, which shifts the profile by h^2/6 times its bend.
/// This takes that back between free knots, as far as it makes no new extremum of the slope
/// (Zalesak 1979, J. Comput. Phys. 31, 335). So steps stay as wide as they were.
void Smoother::sharpen(Curve& slope) const {
  const std::vector<double> blurred = slope.y;
  const std::size_t count = knots_.size();
  for (std::size_t k = 0; k + 1 < count; ++k) {
    // An end has half a hat, which has taken a third of the rise; and its slope keeps its sign.
    const bool first = k == 0;
    const bool last = k + 2 == count;
    const double rise = (blurred[k + 1] - blurred[k]) * (first || last ? 1.5 : 1);
    const double sign = rise > 0 ? 1 : -1;
    const double below = first ? std::abs(blurred[k]) : sign * (blurred[k] - blurred[k - 1]);
    const double above = last ? std::abs(blurred[k + 1]) : sign * (blurred[k + 2] - blurred[k + 1]);
    const double room = std::min(below * width(k), above * width(k + 1));
    if (rules_[k].kept == 1 && rules_[k + 1].kept == 1 && room > 0) {
      const double moved = sign * std::min(std::abs(rise) * (knots_[k + 1] - knots_[k]) / 6, room);
      slope.y[k] -= moved / width(k);
      slope.y[k + 1] += moved / width(k + 1);
    }
  }
}

}  // namespace star
