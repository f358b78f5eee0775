// A balancing method is tried in the real residual, on a layer between walls.
#include "hydro/angular_momentum.hpp"
#include "stability/analysis.hpp"
#include "verify/trial.hpp"

namespace poise::verify {
namespace {

constexpr std::array rate_names{"mass", "momentum", "momentum", "momentum", "energy"};

class Method {
 public:
  explicit Method(const Subject& subject)
      : subject_(&subject), traits_(trial_case(1, 8, 0).wellbalance->traits()) {}

  [[nodiscard]] bool keeps_equilibrium() const { return traits_.keeps_equilibrium; }
  [[nodiscard]] bool energy_stable() const { return traits_.energy_stable; }
  [[nodiscard]] bool carries_heads() const { return traits_.carries_heads; }
  [[nodiscard]] bool can_turn() const {
    return !traits_.needs_one_dimension && !traits_.needs_uniform_gravity;
  }

  /// The net torque, over the sum of those on the cells.
  void measure_torque(Worst& worst) const {
    for (const bool shell : {false, true}) {
      Trial trial(turning_case(shell, 0.1));
      const AngularMomentum torque(trial.model, trial.rates().data());
      worst.add(torque.net / torque.in_cells, shell ? "on a shell" : "on an annulus");
    }
  }

  /// The fastest growth of any mode, in a rotation.
  void measure_turning_growth(Worst& worst) const {
    for (const bool shell : {false, true}) {
      const Stability found =
          analyse_stability(turning_case(shell, 0), {}, [](std::size_t, std::size_t) {});
      worst.add(std::max(found.fastest.eigenvalue.real() * found.rotation_period, 0.0),
                shell ? "on a shell" : "on an annulus");
    }
  }

  /// The fastest growth of any mode, in a buoyancy period.
  void measure_growth(Worst& worst) const {
    const auto add = [&](const Case& setup, const std::string& where) {
      const Stability found = analyse_stability(setup, {}, [](std::size_t, std::size_t) {});
      worst.add(std::max(found.fastest.eigenvalue.real() * found.brunt_vaisala_time, 0.0), where);
    };
    const std::vector<int> cells(highest(2), 12);
    add(trial_case(highest(2), 12, 0), "in a smooth layer");
    for (const double edge : {0.43, 0.5, 0.57}) {
      add(layer_case(*subject_, choice(), WellBalance::kind, cells, 0, edge),
          "with a step in N^2 at the height " + brief(edge));
    }
    if (cells.size() == 2) {
      add(layer_case(*subject_, choice() + R"(, "grid": ")" + sheared_grid + '"', WellBalance::kind,
                     {10, 10}, 0),
          "on a sheared grid");
    }
  }

  void measure_imbalance(Worst& worst) const {
    for (int dimension = 1; dimension <= highest(3); ++dimension) {
      Trial trial(trial_case(dimension, 12, 0));
      trial.for_each_rate([&](const Vec3&, double, const Rates& rates) {
        for (std::size_t k = 0; k < rates.size(); ++k) {
          worst.add(rates[k], place(k, dimension));
        }
      });
    }
  }

  void measure_leaks(Worst& worst) const {
    for (int dimension = 1; dimension <= highest(3); ++dimension) {
      Trial trial(trial_case(dimension, 12, 0.1));
      Rates totals{};
      trial.for_each_rate([&](const Vec3&, double volume, const Rates& rates) {
        for (std::size_t k = 0; k < rates.size(); ++k) {
          totals[k] += volume * rates[k];
        }
      });
      totals[dimension] = 0;  // Gravity and the walls change the vertical momentum.
      for (std::size_t k = 0; k < totals.size(); ++k) {
        worst.add(totals[k], place(k, dimension));
      }
    }
  }

  /// The mean error of the residual, away from the walls.
  [[nodiscard]] double error(int cells) const {
    const int dimension = highest(2);
    Trial trial(trial_case(dimension, cells, 0.1));
    const auto& layer = static_cast<const TrialLayer&>(*trial.setup.problem);
    double total = 0;
    trial.for_each_rate([&](const Vec3& position, double volume, const Rates& rates) {
      if (std::abs(position[dimension - 1] - 0.5) < 0.25) {
        const Rates exact = layer.exact_rates(position);
        for (std::size_t k = 0; k < rates.size(); ++k) {
          total += volume * std::abs(rates[k] - exact[k]);
        }
      }
    });
    return total;
  }

 private:
  [[nodiscard]] int highest(int wanted) const { return traits_.needs_one_dimension ? 1 : wanted; }

  static std::string place(std::size_t rate, int dimension) {
    return std::string("for the ") + rate_names[rate] + " in " + std::to_string(dimension) + "D";
  }

  [[nodiscard]] Case trial_case(int dimension, int cells, double amplitude) const {
    return layer_case(*subject_, choice(), WellBalance::kind, std::vector(dimension, cells),
                      amplitude);
  }
  /// Its gas is neutral below and stable above.
  [[nodiscard]] Case turning_case(bool shell, double amplitude) const {
    return layer_case(
        *subject_, choice() + ", " + (shell ? whole_shell : annulus) + ", " + turning_frame,
        WellBalance::kind, shell ? std::vector{6, 6, 8} : std::vector{12, 12}, amplitude, 1.5);
  }

  [[nodiscard]] std::string choice() const {
    return R"("wellbalance": ")" + subject_->info.name + '"';
  }

  const Subject* subject_;
  BalanceTraits traits_;
};

}  // namespace

void check_wellbalance(const Subject& subject, Report& report) {
  const Method method(subject);
  const auto imbalance = [&](Worst& worst) { method.measure_imbalance(worst); };
  if (method.keeps_equilibrium()) {
    report.law("equilibrium", "a hydrostatic layer stays at rest", 1e-12, imbalance);
  } else {
    Worst worst;
    imbalance(worst);
    report.note("equilibrium", "not claimed: on 12 cells a hydrostatic layer is off balance by " +
                                   brief(worst.error()) + " of its weight");
  }
  report.law("conservation", "mass, energy and horizontal momentum are kept between walls", 1e-12,
             [&](Worst& worst) { method.measure_leaks(worst); });
  const double order = std::log2(method.error(64) / method.error(128));
  report.verdict("order", order > 1.8,
                 "the residual must approach the Euler equations at second order, and does so at " +
                     brief(order));
  if (method.energy_stable()) {
    report.law("energy stability", "no mode of a stable layer grows, in a buoyancy period", 1e-6,
               [&](Worst& worst) { method.measure_growth(worst); });
  }
  if (!method.can_turn()) {
    return;
  }
  report.law("angular momentum", "it is kept on round grids, in a turning frame", 1e-12,
             [&](Worst& worst) { method.measure_torque(worst); });
  const auto growth = [&](Worst& worst) { method.measure_turning_growth(worst); };
  if (method.energy_stable() && method.carries_heads()) {
    report.law("turning frame", "no mode grows, in a rotation", 1e-6, growth);
  } else {
    Worst worst;
    growth(worst);
    report.note("turning frame", "not claimed: in a rotation, the fastest mode grows by " +
                                     brief(worst.error()) + " " + worst.place());
  }
}

}  // namespace poise::verify
