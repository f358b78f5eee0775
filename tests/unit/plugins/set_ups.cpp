#include <doctest/doctest.h>

#include <cmath>

#include "../../../plugins/problems/riemann.hpp"
#include "fixtures/plugins.hpp"
#include "poise/constants.hpp"

namespace poise {
namespace {

Site level(double bottom, double top) {
  const double height = (bottom + top) / 2;
  return {{0, height}, height, {0, 1}, bottom, top};
}

bool near(double value, double expected, double tolerance) {
  return std::abs(value / expected - 1) < tolerance;
}

TEST_CASE("the exact Riemann solution has Toro's star states") {
  const problems::RiemannSolution sod({1, 0, 1}, {0.125, 0, 0.1}, 1.4);
  CHECK(near(sod.at(0.5).pressure, 0.30313, 2e-5));
  CHECK(near(sod.at(0.5).velocity, 0.92745, 2e-5));
  CHECK(near(sod.at(0.5).density, 0.42632, 2e-5));
  CHECK(near(sod.at(1.75).density, 0.26557, 2e-5));
  CHECK(sod.at(1.76).density == 0.125);
  const problems::RiemannSolution parting({1, -2, 0.4}, {1, 2, 0.4}, 1.4);
  CHECK(near(parting.at(0).density, 0.02185, 2e-4));
}

TEST_CASE("the hot bubble has the paper's gravity and pressure ratio") {
  const Case bubble = test::resolve(R"({"problem": "hot_bubble"})");
  CHECK(near(bubble.problem->background(level(3.75e5, 3.75e5)).gravity[1], -1.09904373e5, 1e-5));
  CHECK(near(bubble.problem->background(level(7.5e5, 7.5e5)).pressure, 1e4, 1e-12));
}

TEST_CASE("the convection box's total heating does not depend on the grid") {
  const Case box = test::resolve(R"({"problem": "convection_box", "eos": "gas_radiation"})");
  for (const int cells : {3, 144}) {
    const double thickness = 2.6e11 / cells;
    double flux = 0;
    for (int j = 0; j < cells; ++j) {
      const Site cell = level(j * thickness, (j + 1) * thickness);
      flux += thickness * box.problem->profile("heating", cell).value_or(0);
    }
    CHECK(near(flux, 1e4 * 0.2 * 0.66 * 2.6e11 * 2 / constants::pi, 1e-13));
  }
  CHECK(near(box.problem->background(level(0, 0)).density, 3.878, 2e-4));
  CHECK(near(box.problem->background(level(2.6e11, 2.6e11)).temperature, 1.524e7, 1e-3));
}

TEST_CASE("a stretched axis is smooth, and as much finer as was asked") {
  const auto grid = test::plugin<Grid>(
      "cartesian",
      {"cells=[4,400]", "upper=[1,10]", "refine=[4,6]", "refinement=8", "refinement_width=0.2"});
  const auto spacing = [&](int j) {
    return grid->height({0, (j + 1) / 400.0}) - grid->height({0, j / 400.0});
  };
  CHECK(near(spacing(0) / spacing(200), 8, 1e-3));
  for (int j = -3; j < 402; ++j) {
    CHECK(near(spacing(j + 1), spacing(j), 0.2));
  }
  CHECK(grid->height({0, 1}) == 10);
  CHECK_FALSE(grid->repeats_along(1));
}

}  // namespace
}  // namespace poise
