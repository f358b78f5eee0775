#include "run/forecast.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace poise {
namespace {

TEST_CASE("the time left is withheld while a flow starts from rest, and then is right") {
  // The pace grows tenfold a second until it is 1% a second.
  Forecast forecast;
  double fraction = 0;
  for (int step = 1; step <= 6000; ++step) {
    const double seconds = 0.01 * step;
    fraction += 1e-4 * std::pow(10, std::min(seconds - 8, 0.0));
    forecast.note(seconds, fraction);
    if (const std::optional<double> left = forecast.seconds_left()) {
      REQUIRE(seconds > 8);
      REQUIRE(*left == doctest::Approx(100 * (1 - fraction)).epsilon(0.05));
    }
  }
  CHECK(forecast.seconds_left().has_value());
}

}  // namespace
}  // namespace poise
