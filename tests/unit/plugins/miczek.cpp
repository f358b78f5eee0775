// The flux of Miczek, Roepke and Edelmann (2015), eqs. 35 and 37, by plain matrix algebra:
//   F = (F_left + F_right)/2 - P^-1 |P A| (U_right - U_left)/2,
// with all matrices at Roe's mean state. P is as Lib_Riemann_Roe.f90 of the code MOSE
// (github.com/open-hydra/MOSE) quotes it from that paper.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fixtures/plugins.hpp"

namespace poise {
namespace {

constexpr double gamma = 1.4;
constexpr std::size_t size = 5;
/// P A spans many decades in slow flow.
using Real = long double;
using Column = std::array<Real, size>;
using Square = std::array<Column, size>;

constexpr Square identity{{{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 0, 1}}};

Column sum(Real a, const Column& x, Real b, const Column& y) {
  Column result{};
  std::ranges::transform(x, y, result.begin(), [=](Real p, Real q) { return a * p + b * q; });
  return result;
}

Square operator*(const Square& a, const Square& b) {
  Square product{};
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t k = 0; k < size; ++k) {
      product[i] = sum(1, product[i], a[i][k], b[k]);
    }
  }
  return product;
}

Square inverse(Square matrix) {
  Square result = identity;
  for (std::size_t k = 0; k < size; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k; i < size; ++i) {
      pivot = std::abs(matrix[i][k]) > std::abs(matrix[pivot][k]) ? i : pivot;
    }
    std::swap(matrix[k], matrix[pivot]);
    std::swap(result[k], result[pivot]);
    for (std::size_t i = 0; i < size; ++i) {
      const Real factor = (i == k ? matrix[k][k] - 1 : matrix[i][k]) / matrix[k][k];
      result[i] = sum(1, result[i], -factor, result[k]);
      matrix[i] = sum(1, matrix[i], -factor, matrix[k]);
    }
  }
  return result;
}

/// The matrix times its sign, which Newton's iteration for S^2 = 1 finds without eigenvectors.
Square absolute(const Square& matrix) {
  Square sign = matrix;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const Square other = inverse(sign);
    for (std::size_t i = 0; i < size; ++i) {
      sign[i] = sum(0.5, sign[i], 0.5, other[i]);
    }
  }
  return matrix * sign;
}

struct Gas {
  double density;
  Vec3 velocity;
  double pressure;

  [[nodiscard]] double c() const { return std::sqrt(gamma * pressure / density); }
  [[nodiscard]] double enthalpy() const {
    return c() * c() / (gamma - 1) + dot(velocity, velocity) / 2;
  }
  [[nodiscard]] Column conserved() const {
    const Vec3 momentum = density * velocity;
    return {density, momentum[0], momentum[1], momentum[2], density * enthalpy() - pressure};
  }
  [[nodiscard]] Column flux() const {
    return sum(velocity[0], conserved(), pressure, {0, 1, 0, 0, velocity[0]});
  }
};

Column published(const Gas& left, const Gas& right, double mach_cut) {
  const double weight = 1 / (1 + std::sqrt(right.density / left.density));
  const Vec3 mean = weight * left.velocity + (1 - weight) * right.velocity;
  const Real rho = std::sqrt(left.density * right.density);
  const Real u = mean[0];
  const Real kinetic = dot(mean, mean) / 2;
  const Real c = std::sqrt((gamma - 1) *
                           (weight * left.enthalpy() + (1 - weight) * right.enthalpy() - kinetic));
  const Real delta = 1 / std::clamp<Real>(norm(mean) / c, mach_cut, 1) - 1;

  // In the variables (rho, u, v, w, p).
  const Square a{
      {{u, rho}, {0, u, 0, 0, 1 / rho}, {0, 0, u}, {0, 0, 0, u}, {0, rho * c * c, 0, 0, u}}};
  Square p = identity;
  p[0][1] = rho * delta / c;
  p[1][4] = -delta / (rho * c);
  p[4][1] = rho * c * delta;
  const Square to_conserved{{{1},
                             {u, rho},
                             {mean[1], 0, rho},
                             {mean[2], 0, 0, rho},
                             {kinetic, rho * u, rho * mean[1], rho * mean[2], 1 / (gamma - 1)}}};

  const Square upwinding = to_conserved * inverse(p) * absolute(p * a) * inverse(to_conserved);
  const Column jump = sum(1, right.conserved(), -1, left.conserved());
  Column flux = sum(0.5, left.flux(), 0.5, right.flux());
  for (std::size_t i = 0; i < size; ++i) {
    flux[i] -= std::inner_product(jump.begin(), jump.end(), upwinding[i].begin(), Real{0}) / 2;
  }
  return flux;
}

/// With references of zero, the excesses are the totals.
std::array<double, size> shipped(const Gas& left, const Gas& right, double mach_cut) {
  const double zero = 0;
  const std::array extras{left.enthalpy(), left.c(), right.enthalpy(), right.c()};
  const auto side = [](const Gas& gas, In extra) {
    const In v = gas.velocity.data();
    return FluxFaces::Side{&gas.density, &gas.pressure, extra, extra + 1, {v, v + 1, v + 2}};
  };
  std::array<double, size> f{};
  test::plugin<Flux>("miczek", {"mach_cut=" + std::to_string(mach_cut)})
      ->compute({1,
                 3,
                 &zero,
                 &zero,
                 side(left, extras.data()),
                 side(right, &extras[2]),
                 f.data(),
                 {&f[1], &f[2], &f[3]},
                 &f[4]});
  return f;
}

void compare(const Gas& left, const Gas& right) {
  for (const double mach_cut : {0.0, 0.1}) {
    CAPTURE(mach_cut);
    const Column expected = published(left, right, mach_cut);
    const std::array found = shipped(left, right, mach_cut);
    for (std::size_t k = 0; k < size; ++k) {
      CHECK(std::abs(found[k] - expected[k]) < 1e-12);
    }
  }
}

// No flow here crosses the face near the speed of sound, where Poise adds an entropy fix.
TEST_CASE("miczek is the published flux") {
  for (const double speed : {1e-3, -1e-3, 0.03, 0.3, -0.3, 4.0, -4.0}) {
    CAPTURE(speed);
    const Gas left{1, speed * Vec3{0.8, 0.3, -0.2}, 1};
    compare(left, {0.6, speed * Vec3{0.7, 0.5, 0.1}, 0.7});
    if (std::abs(speed) < 1) {
      compare(left, {1.3, speed * Vec3{-0.2, -0.3, 0.6}, 0.9});
    }
  }
}

}  // namespace
}  // namespace poise
