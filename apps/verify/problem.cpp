// A problem is tried in its own default case. Its background is put into the steady Euler
// equations, by central differences that are far finer than any grid.
#include <algorithm>
#include <set>

#include "verify/trial.hpp"

namespace poise::verify {
namespace {

constexpr double step = 1e-5;
constexpr double limit = 1e-4;

/// The background at a point, with its state.
struct Sample {
  Vec3 position;
  Background background;
  ThermoState state;
};

/// The background around a point of the grid.
class Neighbourhood {
 public:
  Neighbourhood(const Grid& grid, const BackgroundField& field, const Vec3& fraction)
      : dimension_(grid.dimension()) {
    const auto sample = [&](const Vec3& at) {
      const Site site = grid.site_at(at);
      const Background background = field.at(site);
      return Sample{site.position, background, field.reference(background).state};
    };
    here = sample(fraction);
    place = "at the height " + brief(grid.height(fraction)) + " cm";
    Frame spans = cartesian_frame;
    for (int d = 0; d < dimension_; ++d) {
      behind_[d] = sample(fraction - step * cartesian_frame[d]);
      ahead_[d] = sample(fraction + step * cartesian_frame[d]);
      spans[d] = ahead_[d].position - behind_[d].position;
      length = std::max(length, norm(spans[d]) / (2 * step));
    }
    for (int d = 0; d < dimension_; ++d) {
      const Vec3 normal = cross(spans[(d + 1) % 3], spans[(d + 2) % 3]);
      duals_[d] = 1 / dot(spans[d], normal) * normal;
    }
  }

  [[nodiscard]] Vec3 gradient(const std::function<double(const Sample&)>& value) const {
    Vec3 sum;
    for (int d = 0; d < dimension_; ++d) {
      sum = sum + (value(ahead_[d]) - value(behind_[d])) * duals_[d];
    }
    return sum;
  }
  [[nodiscard]] Vec3 gradient(double Background::*member) const {
    return gradient([member](const Sample& s) { return s.background.*member; });
  }

  /// The accelerations at work, and one below which rounding hides them.
  [[nodiscard]] double acceleration() const {
    const Background& b = here.background;
    return norm(b.gravity) + (dot(b.velocity, b.velocity) + 1e-5 * b.pressure / b.density) / length;
  }

  Sample here;
  std::string place;
  double length = 0;  ///< of the grid

 private:
  int dimension_;
  std::array<Sample, 3> behind_;
  std::array<Sample, 3> ahead_;
  Frame duals_;
};

void check_forces(const Neighbourhood& around, Worst& worst) {
  const Background& b = around.here.background;
  Vec3 excess = 1 / b.density * around.gradient(&Background::pressure) - b.gravity;
  for (int d = 0; d < 3; ++d) {
    excess[d] +=
        dot(b.velocity, around.gradient([d](const Sample& s) { return s.background.velocity[d]; }));
  }
  worst.add(norm(excess) / around.acceleration(), around.place);
}

void check_transport(const Neighbourhood& around, Worst& worst) {
  const Background& b = around.here.background;
  const double rate = norm(b.velocity) / around.length;
  if (rate == 0) {
    return;
  }
  double divergence = 0;
  for (int d = 0; d < 3; ++d) {
    divergence += around.gradient(
        [d](const Sample& s) { return s.background.density * s.background.velocity[d]; })[d];
  }
  worst.add(divergence / (b.density * rate), "for the mass " + around.place);
  const Vec3 entropy =
      1 / (around.here.state.gamma1() * b.pressure) * around.gradient(&Background::pressure) -
      1 / b.density * around.gradient(&Background::density);
  worst.add(dot(b.velocity, entropy) / rate, "for the entropy " + around.place);
  for (std::size_t k = 0; k < b.species.size(); ++k) {
    const Vec3 slope = around.gradient([k](const Sample& s) { return s.background.species[k]; });
    worst.add(dot(b.velocity, slope) / rate, "for a species " + around.place);
  }
}

void check_potential(const Neighbourhood& around, Worst& worst) {
  const Vec3 excess = around.gradient(&Background::potential) + around.here.background.gravity;
  worst.add(norm(excess) / around.acceleration(), around.place);
}

void check_enthalpy(const Neighbourhood& around, Worst& worst) {
  const Vec3 excess = around.gradient([](const Sample& s) {
    const Background& b = s.background;
    return b.total_enthalpy.value_or(0) -
           (s.state.enthalpy() + b.potential + 0.5 * dot(b.velocity, b.velocity));
  });
  const Vec3 own = around.gradient([](const Sample& s) { return s.state.enthalpy(); });
  worst.add(norm(excess) / (around.acceleration() + norm(own)), around.place);
}

void check_figures(Trial& trial, Worst& worst) {
  Problem& problem = *trial.setup.problem;
  const FlowView flow = trial.flow();
  problem.observe(flow);
  for (const Figures& figures : {problem.history(flow), problem.results(flow)}) {
    std::set<std::string> names;
    for (const auto& [name, value] : figures) {
      worst.add(names.insert(name).second && std::isfinite(value) ? 0 : 1, "for " + name);
    }
  }
}

Case default_case(const Subject& subject, Report& report) {
  if (std::optional<Case> example = subject.example(report)) {
    return std::move(*example);
  }
  return parse_case(subject.registry, subject.host, R"({"problem": ")" + subject.info.name + "\"}",
                    subject.overrides_at(Problem::kind), "the problem's default case");
}

}  // namespace

void check_problem(const Subject& subject, Report& report) {
  Case setup = default_case(subject, report);
  std::vector<Neighbourhood> points;
  report.law("background", "it is a state of the gas throughout the grid", 0, [&](Worst&) {
    const BackgroundField field(Equations(setup), {});
    for (const Vec3& fraction : scattered_points(200)) {
      points.emplace_back(*setup.grid, field, Vec3{0.001, 0.001, 0.001} + 0.998 * fraction);
    }
  });
  if (report.failures() > 0) {
    return;
  }
  const auto everywhere = [&](auto check) {
    return [&points, check](Worst& worst) {
      for (const Neighbourhood& around : points) {
        check(around, worst);
      }
    };
  };
  report.law("force balance", "pressure, gravity and inertia cancel in the background", limit,
             everywhere(check_forces));
  report.law("steady transport", "the background's own flow leaves it as it is", limit,
             everywhere(check_transport));
  report.law("potential", "gravity is minus its gradient", limit, everywhere(check_potential));
  report.law("total enthalpy", "it is that of the gas, less a constant", 10 * limit,
             everywhere(check_enthalpy));

  std::optional<Trial> trial;
  report.law("initial state", "it is physical, and suits the grid and the boundaries", 0,
             [&](Worst&) { static_cast<void>(trial.emplace(std::move(setup)).rates()); });
  if (trial) {
    report.law("figures", "history and results are finite, and have distinct names", 0,
               [&](Worst& worst) { check_figures(*trial, worst); });
  }
}

}  // namespace poise::verify
