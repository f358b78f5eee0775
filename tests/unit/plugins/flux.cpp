// The fluxes are rearranged against cancellation. Here they meet their textbook forms.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/plugins.hpp"

namespace poise {
namespace {

constexpr double gamma = 1.4;
/// Mass, momentum and energy.
using Conserved = Vec3;

struct Gas {
  double density;
  double u;
  double pressure;

  [[nodiscard]] double c() const { return std::sqrt(gamma * pressure / density); }
  [[nodiscard]] double enthalpy() const { return c() * c() / (gamma - 1) + u * u / 2; }
  [[nodiscard]] Conserved conserved() const {
    return {density, density * u, density * enthalpy() - pressure};
  }
  [[nodiscard]] Conserved flux() const {
    return {density * u, density * u * u + pressure, density * u * enthalpy()};
  }
};

/// With references of zero, the excesses are the totals.
Conserved numerical(const std::string& name, const Gas& left, const Gas& right) {
  const double zero = 0;
  const std::array extras{left.enthalpy(), left.c(), right.enthalpy(), right.c()};
  Conserved f;
  test::plugin<Flux>(name)->compute(
      {1,
       1,
       &zero,
       &zero,
       {&left.density, &left.pressure, extras.data(), &extras[1], {&left.u}},
       {&right.density, &right.pressure, &extras[2], &extras[3], {&right.u}},
       f.data(),
       {&f[1]},
       &f[2]});
  return f;
}

/// Roe's mean state, and the flux that goes with a dissipation matrix for (u, p/(rho c)).
struct RoeMean {
  RoeMean(const Gas& l, const Gas& r) : left(l), right(r) {
    const double weight = 1 / (1 + std::sqrt(r.density / l.density));
    density = std::sqrt(l.density * r.density);
    u = weight * l.u + (1 - weight) * r.u;
    enthalpy = weight * l.enthalpy() + (1 - weight) * r.enthalpy();
    c = std::sqrt((gamma - 1) * (enthalpy - u * u / 2));
  }

  [[nodiscard]] Conserved flux(double u_dissipation, double q_dissipation) const {
    const double entropy = right.density - left.density - density * dq() / c;
    const Conserved dissipation =
        std::abs(u) * entropy * Conserved{1, u, u * u / 2} +
        density / (2 * c) * (q_dissipation + u_dissipation) *
            Conserved{1, u + c, enthalpy + u * c} +
        density / (2 * c) * (q_dissipation - u_dissipation) * Conserved{1, u - c, enthalpy - u * c};
    return 0.5 * (left.flux() + right.flux() - dissipation);
  }
  [[nodiscard]] double du() const { return right.u - left.u; }
  [[nodiscard]] double dq() const { return (right.pressure - left.pressure) / (density * c); }

  Gas left;
  Gas right;
  double density;
  double u;
  double enthalpy;
  double c;
};

const Gas dense{1, 0.3, 1};
const Gas thin{0.6, 0.1, 0.7};

TEST_CASE("roe is the sum over Roe's three waves") {
  const RoeMean m(dense, thin);
  const double forward = std::abs(m.u + m.c) * (m.dq() + m.du()) / 2;
  const double backward = std::abs(m.u - m.c) * (m.dq() - m.du()) / 2;
  CHECK(norm(numerical("roe", dense, thin) - m.flux(forward - backward, forward + backward)) <
        1e-14);
}

TEST_CASE("roe keeps a standing shock, and breaks up its reverse") {
  const Gas ahead{1, 2 * std::sqrt(gamma), 1};  // Mach 2
  const Gas behind{8.0 / 3, ahead.u * 3 / 8, 4.5};
  CHECK(norm(numerical("roe", ahead, behind) - ahead.flux()) < 1e-13);
  CHECK(norm(numerical("roe", behind, ahead) - ahead.flux()) > 0.1);
}

TEST_CASE("hllc is Toro's jump across the outer wave") {
  const Gas& l = dense;
  const Gas& r = thin;
  const double slow = std::min(l.u - l.c(), r.u - r.c());
  const double fast = std::max(l.u + l.c(), r.u + r.c());
  const double swept_l = l.density * (slow - l.u);
  const double swept_r = r.density * (fast - r.u);
  const double contact =
      (r.pressure - l.pressure + swept_l * l.u - swept_r * r.u) / (swept_l - swept_r);
  const double energy =
      l.conserved()[2] / l.density + (contact - l.u) * (contact + l.pressure / swept_l);
  const Conserved star = swept_l / (slow - contact) * Conserved{1, contact, energy};
  REQUIRE(contact > 0);
  CHECK(norm(numerical("hllc", l, r) - (l.flux() + slow * (star - l.conserved()))) < 1e-14);
}

TEST_CASE("supersonic flow takes the upwind flux") {
  for (const char* name : {"roe", "hllc", "lhllc", "miczek", "li_gu", "ausm_up"}) {
    CAPTURE(name);
    CHECK(norm(numerical(name, {1, 3, 1}, {0.7, 2.8, 0.6}) - Gas{1, 3, 1}.flux()) < 1e-13);
    CHECK(norm(numerical(name, {0.7, -2.8, 0.6}, {1, -3, 1}) - Gas{1, -3, 1}.flux()) < 1e-13);
  }
}

}  // namespace
}  // namespace poise
