#include "run/forecast.hpp"

#include "mesh/layers.hpp"

namespace poise {

void Forecast::note(double seconds, double fraction) {
  // The marks thin out, so that a long run keeps few.
  if (seconds_.size() > 1 && seconds_.back() < 1.05 * seconds_[seconds_.size() - 2]) {
    seconds_.pop_back();
    fractions_.pop_back();
  }
  seconds_.push_back(seconds);
  fractions_.push_back(fraction);
  constexpr std::size_t fewest_marks = 8;
  if (!steady_ && seconds >= 1 && seconds_.size() >= fewest_marks) {
    constexpr double wavering = 1.3;
    const double before = pace(1.0 / 3, 2.0 / 3);
    const double now = pace(2.0 / 3, 1);
    steady_ = now < wavering * before && before < wavering * now;
  }
}

double Forecast::pace(double from, double to) const {
  const double now = seconds_.back();
  return (interpolate(seconds_, fractions_, to * now) -
          interpolate(seconds_, fractions_, from * now)) /
         ((to - from) * now);
}

std::optional<double> Forecast::seconds_left() const {
  const double lately = steady_ ? pace(0.5, 1) : 0;
  return lately > 0 ? std::optional((1 - fractions_.back()) / lately) : std::nullopt;
}

}  // namespace poise
