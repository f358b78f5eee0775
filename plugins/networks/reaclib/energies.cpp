#include "energies.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace reaclib {
namespace {

using Vector = std::vector<double>;

double product(const Vector& x, const Vector& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

/// Turns masses into Q values.
class Differences {
 public:
  Differences(const std::vector<poise::Reaction>& reactions,
              const std::vector<poise::Nucleus>& nuclei)
      : reactions_(reactions.size()), nuclei_(nuclei.size()) {
    std::map<std::string, std::size_t> index;
    for (const poise::Nucleus& nucleus : nuclei) {
      index.emplace(nucleus.name, index.size());
    }
    for (std::size_t r = 0; r < reactions.size(); ++r) {
      for (const std::string& name : reactions[r].reactants) {
        entries_.push_back({r, index.at(name), 1});
      }
      for (const std::string& name : reactions[r].products) {
        entries_.push_back({r, index.at(name), -1});
      }
    }
  }

  [[nodiscard]] Vector apply(const Vector& masses) const {
    Vector values(reactions_);
    for (const Entry& entry : entries_) {
      values[entry.reaction] += entry.sign * masses[entry.nucleus];
    }
    return values;
  }
  [[nodiscard]] Vector transposed(const Vector& values) const {
    Vector masses(nuclei_);
    for (const Entry& entry : entries_) {
      masses[entry.nucleus] += entry.sign * values[entry.reaction];
    }
    return masses;
  }

 private:
  struct Entry {
    std::size_t reaction;
    std::size_t nucleus;
    double sign;
  };
  std::size_t reactions_;
  std::size_t nuclei_;
  std::vector<Entry> entries_;
};

/// Weighted least squares by conjugate gradients, which leave alone what the data do not fix. Takes
/// what it explains out of `misfit`.
void improve(const Differences& matrix, const Vector& weights, double negligible, Vector& masses,
             Vector& misfit) {
  const auto weighted = [&](Vector values) {
    std::ranges::transform(values, weights, values.begin(), std::multiplies());
    return values;
  };
  const auto add = [](Vector& sum, double factor, const Vector& values) {
    std::ranges::transform(sum, values, sum.begin(),
                           [=](double a, double b) { return a + factor * b; });
  };
  Vector direction = matrix.transposed(weighted(misfit));
  double slope = product(direction, direction);
  for (std::size_t round = 0; slope > negligible && round < 20 * masses.size(); ++round) {
    const Vector effect = matrix.apply(direction);
    const double length = slope / product(effect, weighted(effect));
    add(masses, length, direction);
    add(misfit, -length, effect);
    Vector gradient = matrix.transposed(weighted(misfit));
    const double kept = product(gradient, gradient) / slope;
    slope *= kept;
    add(gradient, kept, direction);
    direction = std::move(gradient);
  }
}

}  // namespace

std::pair<std::size_t, double> fit_masses(std::vector<poise::Reaction>& reactions,
                                          std::vector<poise::Nucleus>& nuclei) {
  const Differences matrix(reactions, nuclei);
  Vector masses(nuclei.size());
  Vector misfit(reactions.size());
  std::ranges::transform(reactions, misfit.begin(), &poise::Reaction::q_value);
  Vector weights(reactions.size());
  const double negligible = 1e-27 * product(misfit, misfit);
  // After the first round, values that disagree with the rest count less and less.
  constexpr double rounding = 0.01;
  for (int round = 0; round < 8; ++round) {
    for (std::size_t r = 0; r < reactions.size(); ++r) {
      const double trust = round == 0 ? 1 : rounding / std::max(std::abs(misfit[r]), rounding);
      weights[r] = reactions[r].q_value == 0 ? 0 : trust;
    }
    improve(matrix, weights, negligible, masses, misfit);
  }
  for (std::size_t n = 0; n < nuclei.size(); ++n) {
    nuclei[n].mass_excess = masses[n];
  }
  for (std::size_t r = 0; r < reactions.size(); ++r) {
    if (reactions[r].q_value == 0) {
      reactions[r].q_value = -std::exchange(misfit[r], 0);
    }
  }
  const auto worst = std::ranges::max_element(misfit, {}, [](double x) { return std::abs(x); });
  return {worst - misfit.begin(), *worst};
}

double neutrino_energy(const poise::Reaction& reaction, bool captures_electron) {
  // By the heavier reactant. The first are from measured spectra (Bahcall 1989, Neutrino
  // Astrophysics). From O14 on they decay to excited states, and the means are those that MESA
  // tabulates (Paxton et al. 2011, ApJS 192, 3).
  static const std::map<std::string, double> known{
      {"p", 0.265},   {"he3", 9.63},  {"be7", 0.814}, {"b8", 6.7},    {"n13", 0.707},
      {"o15", 0.997}, {"f17", 0.999}, {"o14", 1.04},  {"o19", 2.14},  {"o20", 1.56},
      {"f20", 2.92},  {"f21", 2.79},  {"f22", 2.74},  {"ne24", 1.12}, {"na20", 5.18},
      {"na22", 0.63}, {"na24", 0.84}, {"na26", 3.79}, {"mg22", 1.7},  {"mg27", 1.01},
      {"mg28", 0.29}, {"al24", 2.39}, {"al26", 0.76}, {"al-6", 0.76}, {"al28", 1.62},
      {"al29", 1.33}, {"al30", 2.74}, {"p28", 5.19},  {"s30", 2.45},  {"s37", 1.13},
      {"s38", 0.73},  {"cl32", 3.66}, {"cl38", 1.97}, {"cl39", 1.14}, {"cl40", 2.03},
      {"ar41", 0.74}, {"k36", 3.88},  {"k38", 1.52},  {"k43", 0.55},  {"k44", 1.82},
      {"ca47", 0.56}, {"ca49", 1.23}, {"sc40", 3.82}, {"sc44", 0.91}, {"sc46", 0.24},
      {"sc48", 0.42}, {"sc50", 2.02}, {"ti51", 1.23}, {"v48", 0.74},  {"v52", 1.46},
      {"v53", 1.39},  {"cr48", 1.17}, {"mn52", 0.97}, {"mn56", 1.3},  {"fe52", 0.84},
      {"fe59", 0.25}, {"co55", 0.91}, {"co56", 0.84}, {"co58", 1.12}, {"co60", 0.25},
      {"ni56", 0.41}, {"ni57", 0.91}, {"cu60", 1.28}, {"zn60", 1.44}};
  const std::string& parent =
      reaction.reactants.back() == "p" ? reaction.reactants.front() : reaction.reactants.back();
  const double q = std::max(reaction.q_value, 0.0);
  // A decay that also sheds a nucleon has another spectrum, as has the capture in pep.
  const bool sheds = reaction.products.size() > 1 && parent != "b8";
  if (const auto found = known.find(parent);
      found != known.end() && !sheds && (!captures_electron || parent == "be7")) {
    return std::min(found->second, q);
  }
  // An allowed decay to the ground state (Fowler, Caughlan and Zimmerman 1967, ARA&A 5, 525).
  constexpr double electron = 0.51099895;
  const double w = q / electron + (reaction.weak_steps > 0 ? -1 : 1);
  if (captures_electron || w <= 1) {
    return q;
  }
  return std::min(electron / 2 * w * (1 - 1 / (w * w)) * (1 - 1 / (4 * w) - 1 / (9 * w * w)), q);
}

}  // namespace reaclib
