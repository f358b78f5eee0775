// An integrator is tried on two ordinary differential equations whose solutions are known.
#include <cmath>
#include <complex>
#include <numbers>

#include "verify/laws.hpp"

namespace poise::verify {
namespace {

using Complex = std::complex<double>;

/// dz/dt = f(z, t) for one complex z. f has a complex derivative.
class Equation final : public Dynamics {
 public:
  using Function = std::function<Complex(Complex, double)>;
  Equation(Function value, Function slope) : value_(std::move(value)), slope_(std::move(slope)) {}
  static Equation linear(Complex factor) {
    return {[=](Complex z, double) { return factor * z; }, [=](Complex, double) { return factor; }};
  }

  int stages = 0;
  int failing_stage = -1;

  [[nodiscard]] std::size_t size() const override { return 2; }
  [[nodiscard]] StateVector take() override { return holding({NAN, NAN}); }
  void rate(In state, double time, Out result, const Blend& blend) override {
    Complex sum = blend.c * value_(read(state), time);
    if (blend.x != nullptr) {
      sum += blend.a * read(blend.x) + blend.b * read(blend.y != nullptr ? blend.y : blend.x);
    }
    result[0] = sum.real();
    result[1] = sum.imag();
  }
  [[nodiscard]] StateVector solve(StateVector guess, In base, double a, double time) override {
    if (stages++ == failing_stage) {
      return nullptr;
    }
    Complex z = read(guess.get());
    for (int iteration = 0; iteration < 8; ++iteration) {
      z -= (z - read(base) - a * value_(z, time)) / (1.0 - a * slope_(z, time));
    }
    return holding(z);
  }

  static Complex read(In values) { return {values[0], values[1]}; }
  static StateVector holding(Complex z) {
    const auto values = std::make_shared<std::array<double, 2>>(std::array{z.real(), z.imag()});
    return {values, values->data()};
  }

 private:
  Function value_;
  Function slope_;
};

/// It is not linear, and depends on the time.
Complex exact(double time) { return {1 + 0.5 * std::sin(2 * time), std::cos(3 * time)}; }
Equation with_exact_solution() {
  return {[](Complex z, double time) {
            const Complex rate{std::cos(2 * time), -3 * std::sin(3 * time)};
            return rate + (0.5 + time) * (exact(time) * exact(time) - z * z);
          },
          [](Complex z, double time) { return -2 * (0.5 + time) * z; }};
}

/// Steps as a run takes them.
class Path {
 public:
  Path(const Integrator& integrator, Equation equation, Complex start)
      : dynamics(std::move(equation)), integrator_(&integrator), last_{Equation::holding(start)} {}

  [[nodiscard]] StepResult attempt(double dt) {
    return integrator_->step(dynamics, {last_.state, time_, dt, last_.rates, last_dt_});
  }
  void advance(double dt) {
    last_ = attempt(dt);
    if (!last_.state || last_.rates.size() != integrator_->traits().kept_rates.size()) {
      throw StateError("a step gives no state, or not as many rates as its traits name");
    }
    time_ += last_dt_ = dt;
  }
  [[nodiscard]] Complex value() const { return Equation::read(last_.state.get()); }
  /// The state and the rates.
  [[nodiscard]] std::vector<Complex> all() const {
    std::vector<Complex> values{value()};
    for (const StateVector& rate : last_.rates) {
      values.push_back(Equation::read(rate.get()));
    }
    return values;
  }

  Equation dynamics;

 private:
  const Integrator* integrator_;
  StepResult last_;
  double time_ = 0;
  double last_dt_ = 0;
};

/// The largest on the way, with steps whose lengths alternate.
double error_with(const Integrator& integrator, int pairs) {
  Path path(integrator, with_exact_solution(), exact(0));
  Worst worst;
  for (int n = 1; n <= pairs; ++n) {
    path.advance(0.4 / pairs);
    path.advance(0.6 / pairs);
    worst.add(std::abs(path.value() - exact(1.0 * n / pairs)));
  }
  return worst.error();
}

/// Of dz/dt = factor z in a step of one, on average once it is under way.
double gain(const Integrator& integrator, Complex factor) {
  constexpr int steps = 10;
  Path path(integrator, Equation::linear(factor), 1);
  double half_way = 1;
  for (int n = 1; n <= 2 * steps; ++n) {
    path.advance(1);
    half_way = n == steps ? std::abs(path.value()) : half_way;
  }
  return half_way == 0 ? 0 : std::pow(std::abs(path.value()) / half_way, 1.0 / steps);
}

void check_stability(const Integrator& integrator, Worst& worst) {
  const IntegratorTraits traits = integrator.traits();
  const auto add = [&](Complex factor) {
    const double growth = gain(integrator, factor) - 1;
    worst.add(growth < 0 ? 0 : growth, "where the rate times the step is " + brief(factor.real()) +
                                           " + " + brief(factor.imag()) + " i");
  };
  for (int n = 1; n <= 24; ++n) {
    if (!traits.implicit) {
      add(-traits.reach * n / 24);
      continue;
    }
    for (const double angle : {0.5, 0.75, 1.0}) {
      add(std::polar(std::pow(10, n / 4.0 - 1), angle * std::numbers::pi));
    }
  }
}

}  // namespace

void check_integrator(const Subject& subject, Report& report) {
  const Chosen<Integrator> chosen = subject.make<Integrator>();
  const Integrator& integrator = *chosen;
  const IntegratorTraits traits = integrator.traits();

  report.law("rest", "a state without a rate stays as it is", 1e-14, [&](Worst& worst) {
    Path path(integrator, Equation::linear(0), {1, 2});
    for (const double dt : {1.0, 0.3, 2.0}) {
      path.advance(dt);
      worst.add(std::abs(path.value() - Complex(1, 2)));
    }
  });
  report.law("repeats", "a step that is thrown away changes nothing", 0, [&](Worst& worst) {
    Path path(integrator, with_exact_solution(), exact(0));
    for (int n = 0; n < 3; ++n) {
      const std::vector<Complex> before = path.all();
      const Complex first = Equation::read(path.attempt(0.1).state.get());
      worst.add(path.all() == before ? 0 : 1, "for the vectors that it is given");
      std::ignore = path.attempt(0.2);
      path.advance(0.1);
      worst.add(std::abs(path.value() - first));
    }
  });
  report.law("stages", "it solves some if it is implicit, and gives up when one fails", 0,
             [&](Worst& worst) {
               Path path(integrator, with_exact_solution(), exact(0));
               std::ignore = path.attempt(0.1);
               const int stages = path.dynamics.stages;
               worst.add((stages > 0) == traits.implicit ? 0 : 1);
               for (int stage = 0; stage < stages; ++stage) {
                 path.dynamics.stages = 0;
                 path.dynamics.failing_stage = stage;
                 worst.add(path.attempt(0.1).state ? 1 : 0,
                           "for stage " + std::to_string(stage + 1));
               }
             });
  double order = NAN;
  report.law("order", "it has the order that it claims, " + std::to_string(traits.order), 0.2,
             [&](Worst& worst) {
               const int pairs =
                   std::max(256 >> std::clamp(traits.order, 1, 6), 4);  // Rounding must not show.
               order = std::log2(error_with(integrator, pairs) / error_with(integrator, 2 * pairs));
               worst.add(order > traits.order ? 0 : traits.order - order);
             });
  report.note("measured order", brief(order));
  report.law(
      "stability",
      traits.implicit ? "no wave or decay grows, however fast" : "no decay grows, up to its reach",
      1e-10, [&](Worst& worst) { check_stability(integrator, worst); });
  if (traits.implicit && report.failures() == 0) {
    report.note("damping", "a step leaves " + brief(gain(integrator, {0, 1e6})) +
                               " of a wave that turns through a million radians in it");
  }
}

}  // namespace poise::verify
