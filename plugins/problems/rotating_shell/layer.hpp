// The gas of the benchmarks' shell or sphere: a polytrope of index 2 that is nearly adiabatic, and
// carries a steady flux by diffusing its entropy. A shell is heated from below, and a sphere evenly
// from within. The depth and the density at mid-depth are one, and the temperature is p/rho.
#pragma once

#include <boost/math/quadrature/gauss.hpp>
#include <map>
#include <poise/background.hpp>
#include <poise/grid.hpp>

namespace rotating_shell {

inline constexpr double shell_bottom = 7.0 / 13;
inline constexpr double polytropic_index = 2;
inline constexpr double heat_capacity = polytropic_index + 1;

class Layer {
 public:
  /// Gravity is `strength` r^`power`. Across the shell the entropy falls by `contrast` times the
  /// heat capacity, and the adiabat's density by so many `scale_heights`.
  Layer(double inner, double strength, double power, double contrast, double scale_heights)
      : inner_(inner), strength_(strength), power_(power), contrast_(contrast) {
    const double top =
        (potential(inner + 1) - potential(inner)) / std::expm1(scale_heights / polytropic_index);
    enthalpy_ = top + (potential(inner + 1) - potential(middle()));
    resistance_ = resistance_above(inner);
  }

  [[nodiscard]] double middle() const { return inner_ + 0.5; }
  /// It is zero at the top. At a shell's bottom it is one, and at a sphere's centre a half.
  [[nodiscard]] double entropy(double r) const {
    return (inner_ > 0 ? 1 : 0.5) * resistance_above(r) / resistance_;
  }

  [[nodiscard]] poise::Background at(const poise::Site& site) const {
    const auto [found, is_new] = known_.try_emplace(site.height);
    if (is_new) {
      found->second = at_radius(site.height);
    }
    poise::Background state = found->second;
    state.gravity = -gravity(site.height) * site.up;
    return state;
  }

 private:
  template <class Integrand>
  static double integral(const Integrand& integrand, double from, double to) {
    return (to - from) * boost::math::quadrature::gauss<double, 20>::integrate(
                             [&](double x) { return integrand(from + x * (to - from)); }, 0.0, 1.0);
  }

  [[nodiscard]] double gravity(double r) const { return strength_ * std::pow(r, power_); }
  [[nodiscard]] double potential(double r) const { return gravity(r) * r / (power_ + 1); }
  /// Its temperature, over that at mid-depth.
  [[nodiscard]] double adiabat(double r) const {
    return 1 - (potential(r) - potential(middle())) / enthalpy_;
  }
  [[nodiscard]] double resistance_above(double r) const {
    const auto flux = [&](double x) { return inner_ > 0 ? 1 / (x * x) : x; };
    return integral([&](double x) { return flux(x) / std::pow(adiabat(x), heat_capacity); }, r,
                    inner_ + 1);
  }

  [[nodiscard]] poise::Background at_radius(double r) const {
    // Warm gas weighs less, and so the pressure to the power 1/(n + 1) rises above the adiabat's.
    const double lift =
        integral([&](double x) { return -gravity(x) * std::expm1(-contrast_ * entropy(x)); },
                 middle(), r) /
        enthalpy_;
    const double warming = std::expm1(contrast_ * entropy(r));
    const double level = adiabat(r) + lift;
    poise::Background state;
    state.density = std::pow(level, polytropic_index) / (1 + warming);
    state.temperature = enthalpy_ / heat_capacity * level * (1 + warming);
    state.pressure = state.density * state.temperature;
    state.potential = potential(r);
    state.total_enthalpy = enthalpy_ * (lift + level * warming);
    return state;
  }

  double inner_;
  double strength_;
  double power_;
  double contrast_;
  double enthalpy_;  ///< at mid-depth
  double resistance_;
  mutable std::map<double, poise::Background> known_;
};

}  // namespace rotating_shell
