// The plasma's screening of nuclear charges, which speeds up fusion. Neither method is meant for
// pycnonuclear burning, where both level off.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "poise/network.hpp"
#include "poise/vector_math.hpp"

namespace poise {

class Screening {
 public:
  enum class Method {
    /// Goes over from Salpeter's weak limit (1954, Aust. J. Phys. 7, 373) to the strong one of
    /// Alastuey and Jancovici (1978, ApJ 226, 1034) between couplings of 0.3 and 0.8, as in
    /// Wallace, Woosley and Weaver (1982, ApJ 258, 696).
    wallace,
    /// One fit for all couplings, in which the electrons are a rigid background (Chugunov, DeWitt
    /// and Yakovlev 2007, Phys. Rev. D 76, 025028).
    chugunov
  };

  Screening() = default;
  Screening(const std::vector<Nucleus>& nuclei, const std::vector<Reaction>& reactions,
            Method method = Method::wallace)
      : method_(method) {
    std::map<std::array<int, 4>, std::size_t> known;
    for (std::size_t r = 0; r < reactions.size(); ++r) {
      // Three nuclei meet as two, and then their compound with the third.
      int charge = 0;
      int nucleons = 0;
      for (const std::string& name : reactions[r].reactants) {
        const auto next = std::ranges::find(nuclei, name, &Nucleus::name);
        if (next == nuclei.end() || next->charge == 0) {
          continue;
        }
        if (charge > 0) {
          const auto [place, is_new] = known.emplace(
              std::array{charge, nucleons, next->charge, next->mass_number}, pairs_.size());
          if (is_new) {
            pairs_.emplace_back(charge, nucleons, next->charge, next->mass_number, method);
          }
          pairs_[place->second].reactions.push_back(r);
        }
        charge += next->charge;
        nucleons += next->mass_number;
      }
    }
  }

  /// Multiplies each reaction's row by its factor.
  void apply(const NetworkCells& cells, std::span<const Out> rates) const {
    for (int first = 0; first < cells.count && !pairs_.empty(); first += piece) {
      with_widest_vectors(
          [&] { apply(cells, rates, first, std::min(piece, cells.count - first)); });
    }
  }

 private:
  static constexpr int piece = 32;
  using Row = std::array<double, piece>;
  static constexpr double most_quantum = 1.6;  ///< the turning point over the ions' spacing

  struct Pair {
    Pair(double z1, double a1, double z2, double a2, Method method)
        : charges(z1 * z2),
          coupling(charges / (method == Method::wallace ? std::cbrt((z1 + z2) / 2)
                                                        : (std::cbrt(z1) + std::cbrt(z2)) / 2)),
          quantum(3 * coupling / (4.2487 * std::cbrt(charges * charges * a1 * a2 / (a1 + a2)))),
          linear(0.896434 * excess(z1, z2, 5.0 / 3)),
          quarter(-3.44740 * excess(z1, z2, 5.0 / 12)),
          constant(-2.996 - 0.5551 * 5 / 3 * std::log(charges / (z1 + z2))),
          log_limit(std::log(most_quantum / quantum)),
          quarter_limit(std::exp(log_limit / 4)) {}
    static double excess(double z1, double z2, double power) {
      return std::pow(z1 + z2, power) - std::pow(z1, power) - std::pow(z2, power);
    }

    double charges;
    double coupling;  ///< over the electrons'
    double quantum;   ///< over the electrons' coupling and T9^(1/3)
    double linear;
    double quarter;
    double constant;
    double log_limit;
    double quarter_limit;
    std::vector<std::size_t> reactions;
  };

  /// Of a piece of a row. Gamma is the electrons' coupling, and the third is T9^(1/3).
  struct Plasma {
    Row weak, log_gamma, gamma_quarter, log_third, third, inverse_twelfth;
  };

  void apply(const NetworkCells& cells, std::span<const Out> rates, int first, int count) const {
    Plasma plasma;
    POISE_INDEPENDENT
    for (int i = 0; i < count; ++i) {
      const double density = cells.density[first + i];
      const double electrons = cells.electrons[first + i];
      const double t = cells.temperature[first + i];
      plasma.weak[i] = 1.88e8 * std::sqrt(density * (cells.squared_charges[first + i] + electrons) /
                                          (t * t * t));
      plasma.log_third[i] = logarithm(1e-9 * t) * (1.0 / 3);
      // Gamma is 2.27493e5 (rho Ye)^(1/3)/T.
      plasma.log_gamma[i] = logarithm(greater(density * electrons, 1e-100)) * (1.0 / 3) - 8.388391 -
                            3 * plasma.log_third[i];
      plasma.gamma_quarter[i] = exponential(0.25 * plasma.log_gamma[i]);
      plasma.inverse_twelfth[i] = exponential(-0.25 * plasma.log_third[i]);
      plasma.third[i] = 1 / fourth_power(plasma.inverse_twelfth[i]);
    }
    Row factor;
    for (const Pair& pair : pairs_) {
      const auto fill = [&](const auto& exponent) {
        POISE_INDEPENDENT
        for (int i = 0; i < count; ++i) {
          factor[i] = exponential(lesser(greater(exponent(i), 0), 200));
        }
      };
      if (method_ == Method::wallace) {
        fill([&](int i) { return wallace(pair, plasma, i); });
      } else {
        fill([&](int i) { return chugunov(pair, plasma, i); });
      }
      for (const std::size_t r : pair.reactions) {
        const Out rate = rates[r] + first;
        POISE_INDEPENDENT
        for (int i = 0; i < count; ++i) {
          rate[i] *= factor[i];
        }
      }
    }
  }

  /// These two give the logarithm of the factor.
  static double wallace(const Pair& pair, const Plasma& plasma, int i) {
    const double root =
        lesser(plasma.gamma_quarter[i], pair.quarter_limit * plasma.inverse_twelfth[i]);
    const double gamma = fourth_power(root);
    const double coupling = pair.coupling * gamma;
    const double b = pair.quantum * gamma * plasma.third[i];
    const double b2 = b * b;
    const double cube = 0.0562 * b2 * b;
    const double strong =
        pair.linear * gamma + pair.quarter * root + pair.constant -
        0.5551 * lesser(plasma.log_gamma[i], pair.log_limit - plasma.log_third[i]) -
        coupling * b2 * ((5.0 / 32 - 0.014 * b) + b2 * (-0.0073 - 0.0098 * b + 0.0048 * b2)) -
        cube * (1 + cube * (0.5 + cube * (1.0 / 3)));
    const double share = lesser(greater(2 * (coupling - 0.3), 0), 1);
    return share * strong + (1 - share) * pair.charges * plasma.weak[i];
  }

  static double chugunov(const Pair& pair, const Plasma& plasma, int i) {
    // The fit ends at a tenth of the ions' plasma temperature, and at a coupling of 600.
    constexpr double most_zeta = 2.3816;
    const double electrons = fourth_power(plasma.gamma_quarter[i]);
    const double unbounded = pair.quantum * electrons * plasma.third[i];
    const double zeta = lesser(unbounded, most_zeta);
    const double warmed = zeta / unbounded;
    const double coupling = lesser(pair.coupling * electrons * warmed * std::sqrt(warmed), 600);
    const double inverse = 1 / coupling;
    const double tunnelling =
        1 + zeta * (0.022 + zeta * ((0.41 - 0.6 * inverse) + zeta * (0.06 + 2.2 * inverse)));
    const double g = coupling * exponential(logarithm(tunnelling) * (-1.0 / 3));
    return g * std::sqrt(g) * (2.7822 / std::sqrt(98.34 + g) + 1.451492 / (1 + g)) +
           g * g * (1.12 / (65 + g * g) - 1.7476 / (66.07 + g));
  }

  static double fourth_power(double x) { return (x * x) * (x * x); }

  Method method_ = Method::wallace;
  std::vector<Pair> pairs_;
};

}  // namespace poise
