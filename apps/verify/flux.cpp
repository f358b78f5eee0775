// A flux is tried on pairs of states of an ideal gas.
#include <algorithm>
#include <limits>

#include "verify/laws.hpp"

namespace poise::verify {
namespace {

constexpr double gamma = 1.4;

/// Density, pressure and specific enthalpy. With the default, the sound speed is one.
struct Reference {
  double density = 1;
  double pressure = 1 / gamma;
  double enthalpy = 1 / (gamma - 1);
};

/// As excesses over the default Reference.
struct Side {
  double density = 0;
  double pressure = 0;
  Vec3 velocity = {};

  [[nodiscard]] double enthalpy() const {
    return (gamma * pressure - density) / ((gamma - 1) * (1 + density)) +
           0.5 * dot(velocity, velocity);
  }
  [[nodiscard]] Side mirrored() const {
    return {density, pressure, {-velocity[0], velocity[1], velocity[2]}};
  }
};

/// Mass, three momenta and energy, measured from the default Reference.
using Fluxes = std::array<double, 5>;

Fluxes physical(const Side& s) {
  const double mass = (1 + s.density) * s.velocity[0];
  return {mass, mass * s.velocity[0] + s.pressure, mass * s.velocity[1], mass * s.velocity[2],
          mass * s.enthalpy()};
}

Fluxes numerical(const Flux& flux, const Side& left, const Side& right, int dimension = 3,
                 const Reference& reference = {}) {
  const Reference usual;
  const double pressure_shift = usual.pressure - reference.pressure;
  const double enthalpy_shift = usual.enthalpy - reference.enthalpy;
  const auto values = [&](const Side& s) {
    return std::array{s.density + (usual.density - reference.density), s.pressure + pressure_shift,
                      s.enthalpy() + enthalpy_shift,
                      std::sqrt((1 + gamma * s.pressure) / (1 + s.density))};
  };
  const auto rows = [](const std::array<double, 4>& v, const Vec3& u) {
    return FluxFaces::Side{v.data(), &v[1], &v[2], &v[3], {u.data(), &u[1], &u[2]}};
  };
  const auto l = values(left);
  const auto r = values(right);
  Fluxes f;
  f.fill(std::numeric_limits<double>::quiet_NaN());
  flux.compute({1,
                dimension,
                &reference.density,
                &reference.pressure,
                rows(l, left.velocity),
                rows(r, right.velocity),
                f.data(),
                {&f[1], &f[2], &f[3]},
                &f[4]});
  std::fill(f.begin() + 1 + dimension, f.end() - 1, 0.0);
  return {f[0], f[1] - pressure_shift, f[2], f[3], f[4] - enthalpy_shift * f[0]};
}

void compare(Worst& worst, const Fluxes& found, const Fluxes& expected, double scale,
             const std::string& place) {
  const std::array names{"mass", "normal momentum", "tangential momentum", "tangential momentum",
                         "energy"};
  for (std::size_t k = 0; k < found.size(); ++k) {
    worst.add((found[k] - expected[k]) / scale, "for the " + (names[k] + (" " + place)));
  }
}

/// Calls `visit(left, right, dimension, place)` for unlike sides, from slow to supersonic.
template <class Visit>
void for_pairs(const Visit& visit) {
  const std::vector<Vec3> points = scattered_points(48);
  for (const double mach : {1e-3, 0.3, 2.0}) {
    for (std::size_t n = 0; n < points.size(); n += 4) {
      const int dimension = static_cast<int>(n % 3) + 1;
      const auto side = [&](const Vec3& thermal, const Vec3& motion) {
        Side s{thermal[0] - 0.5, (thermal[1] - 0.5) * std::min(mach, 1.0) / gamma};
        for (int d = 0; d < dimension; ++d) {
          s.velocity[d] = mach * (2 * motion[d] - 1);
        }
        return s;
      };
      visit(side(points[n], points[n + 1]), side(points[n + 2], points[(7 * n + 3) % 48]),
            dimension, "in " + std::to_string(dimension) + "D near Mach " + brief(mach));
    }
  }
}

void check_symmetry(const Flux& flux, Report& report) {
  const auto mirror = [&](Worst& worst) {
    for_pairs([&](const Side& left, const Side& right, int dimension, const std::string& place) {
      const Fluxes f = numerical(flux, right.mirrored(), left.mirrored(), dimension);
      compare(worst, numerical(flux, left, right, dimension), {-f[0], f[1], -f[2], -f[3], -f[4]}, 1,
              place);
    });
  };
  if (flux.mirror_symmetric()) {
    report.law("mirror symmetry", "a mirrored face has the mirrored flux", 1e-12, mirror);
  } else {
    Worst worst;
    mirror(worst);
    report.note("mirror symmetry", "not claimed: this flux is one-sided, by up to " +
                                       brief(worst.error()) + " in units of rho and c");
  }
  report.law("isotropy", "the tangential axes may be turned", 1e-12, [&](Worst& worst) {
    const auto turned = [](Side s) {
      s.velocity = {s.velocity[0], 0.6 * s.velocity[1] - 0.8 * s.velocity[2],
                    0.8 * s.velocity[1] + 0.6 * s.velocity[2]};
      return s;
    };
    for_pairs([&](const Side& left, const Side& right, int dimension, const std::string& place) {
      const Fluxes f = numerical(flux, left, right, dimension);
      compare(worst, numerical(flux, turned(left), turned(right)),
              {f[0], f[1], 0.6 * f[2] - 0.8 * f[3], 0.8 * f[2] + 0.6 * f[3], f[4]}, 1, place);
    });
  });
}

void check_slow_flow(const Flux& flux, Report& report) {
  report.law("rest", "the reference state itself has a flux of exactly zero", 0,
             [&](Worst& worst) { compare(worst, numerical(flux, {}, {}), {}, 1, "flux"); });
  report.law("resting contact", "nothing crosses a jump in density alone", 1e-13,
             [&](Worst& worst) {
               compare(worst, numerical(flux, {-0.7, 0.1}, {2, 0.1}), {0, 0.1}, 1, "flux");
             });
  report.law("tiny deviations",
             "excesses of 1e-20 act like those of 1e-9, so nothing large cancels", 1e-4,
             [&](Worst& worst) {
               const auto response = [&](double size) {
                 Fluxes f = numerical(flux, {size, 2 * size, size * Vec3{3, 1, -1}},
                                      {-size, size / 2, size * Vec3{1, 2, 1}});
                 std::ranges::transform(f, f.begin(), [=](double x) { return x / size; });
                 return f;
               };
               compare(worst, response(1e-20), response(1e-9), 1, "flux");
             });

  std::string figures;
  bool dissipates = true;
  for (const double mach : {1e-1, 1e-2, 1e-4, 1e-6}) {
    const double jump = 1e-3 * mach;
    const Side left{0, 0, {mach + jump / 2, 0}};
    const Side right{0, 0, {mach - jump / 2, 0}};
    const Fluxes f = numerical(flux, left, right);
    // The mass flux's own dissipation carries momentum along, which is no viscosity.
    const double viscosity = (f[1] - mach * f[0]) / (0.5 * mach * jump);
    dissipates = dissipates && viscosity > -0.01;
    figures += (figures.empty() ? "" : ", ") + brief(viscosity) + " at Mach " + brief(mach);
  }
  report.verdict("dissipation", dissipates,
                 "viscosity must not be negative; over that of upwind advection it is " + figures);
}

}  // namespace

void check_flux(const Subject& subject, Report& report) {
  const Chosen<Flux> flux = subject.make<Flux>();
  report.law("consistency", "equal sides give the physical flux", 1e-12, [&](Worst& worst) {
    for_pairs([&](const Side& side, const Side&, int dimension, const std::string& place) {
      compare(worst, numerical(*flux, side, side, dimension), physical(side), 1, place);
    });
  });
  report.law("reference state", "the whole flux does not depend on it", 1e-12, [&](Worst& worst) {
    for_pairs([&](const Side& left, const Side& right, int dimension, const std::string& place) {
      compare(worst, numerical(*flux, left, right, dimension, {0.6, 1.1, 1.7}),
              numerical(*flux, left, right, dimension), 1, place);
    });
  });
  check_symmetry(*flux, report);
  check_slow_flow(*flux, report);
}

}  // namespace poise::verify
