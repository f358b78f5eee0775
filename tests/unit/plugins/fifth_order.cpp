// The fifth-order reconstruction on a line, against exact values.
#include <doctest/doctest.h>

#include <cmath>

#include "fixtures/plugins.hpp"

namespace poise {
namespace {

/// Both sides of the face at `x`, from the means over cells of width `h` of a function with the
/// given integral.
template <class Integral>
std::array<double, 2> sides(const std::string& limiter, double x, double h,
                            const Integral& integral) {
  std::array<std::array<double, 8>, 8> rows{};
  Stencil cells{};
  for (int k = 0; k < 6; ++k) {
    rows[k].fill((integral(x + (k - 2) * h) - integral(x + (k - 3) * h)) / h);
    cells[k] = rows[k].data();
  }
  test::plugin<Reconstruction>("fifth_order", {"limiter=" + limiter})
      ->reconstruct(8, cells, rows[6].data(), rows[7].data());
  return {rows[6][0], rows[7][0]};
}

/// The largest error for a cosine, over faces that include its extrema.
double cosine_error(const std::string& limiter, double h) {
  double largest = 0;
  for (int face = -12; face <= 12; ++face) {
    const double x = face * h * face * face / 400;
    for (const double side : sides(limiter, x + h / 3, h, [](double at) { return std::sin(at); })) {
      largest = std::max(largest, std::abs(side - std::cos(x + h / 3)));
    }
  }
  return largest;
}

TEST_CASE("fifth_order is exact for quartics") {
  const auto integral = [](double x) { return std::pow(x, 5) / 5 - x * x * x; };
  for (const double side : sides("none", 0.7, 0.3, integral)) {
    CHECK(side == doctest::Approx(std::pow(0.7, 4) - 3 * 0.7 * 0.7).epsilon(1e-13));
  }
}

TEST_CASE("mp spares a smooth extremum, and bounded clips it") {
  CHECK(cosine_error("mp", 0.1) == cosine_error("none", 0.1));
  CHECK(cosine_error("none", 0.2) / cosine_error("none", 0.1) > 30);
  CHECK(cosine_error("bounded", 0.1) > 100 * cosine_error("none", 0.1));
}

TEST_CASE("only the unlimited quartic overshoots a step") {
  for (const std::string limiter : {"none", "mp", "bounded"}) {
    double farthest = 0;
    for (int quarter = -12; quarter <= 12; ++quarter) {
      for (const double side :
           sides(limiter, quarter / 4.0, 1, [](double x) { return std::abs(x); })) {
        farthest = std::max(farthest, std::abs(side));
      }
    }
    CHECK((farthest > 1 + 1e-12) == (limiter == "none"));
  }
}

}  // namespace
}  // namespace poise
