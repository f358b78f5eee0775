// A network's equations, dY/dt = f(Y), and their Jacobian.
#pragma once

#include <poise/network.hpp>

#include "burner/lanes.hpp"
#include "burner/sparse_lu.hpp"

namespace poise::burn {

/// Who takes part in a reaction, by the nuclei's indices.
struct Stoichiometry {
  /// Throws InputError for a name that is no nucleus.
  Stoichiometry(const std::vector<Nucleus>& nuclei, const Reaction& reaction);

  std::vector<int> reactants;
  std::vector<std::pair<int, double>> changes;  ///< each nucleus that changes, and by how many
};

/// "he4 + c12 -> o16"
std::string equation(const Reaction& reaction);

/// The unknowns are the abundances, in mol/g, and then the neutrinos' energy, in MeV mol/g.
class Kinetics {
 public:
  /// Throws InputError if the network makes no sense.
  explicit Kinetics(const Network& network);

  const std::vector<Nucleus> nuclei;
  const NetworkRange range;
  [[nodiscard]] int count() const { return static_cast<int>(nuclei.size()); }
  [[nodiscard]] int unknowns() const { return count() + 1; }
  [[nodiscard]] const std::vector<Stoichiometry>& reactions() const { return reactions_; }
  /// Of the product of its reactants' abundances, in the conditions that were last set.
  [[nodiscard]] const Lanes& coefficient(int reaction) const { return coefficients_[reaction]; }

  /// Asks the plugin for its rates, in `lanes` cells. It may throw.
  void set_conditions(const NetworkCells& cells);

  void derivative(const Lanes* y, Lanes* out) const {
    std::fill_n(out, unknowns(), Lanes{});
    for (const Channel& channel : channels_) {
      Lanes net = flow(channel.forward, y);
      if (channel.reverse >= 0) {
        net = net - flow(channel.reverse, y);
      }
      for (const auto& [unknown, change] : channel.changes) {
        out[unknown] = out[unknown] + change * net;
      }
    }
  }

  /// Factors `shift` I - J.
  void factor(const Lanes* y, const Lanes& shift) {
    Lanes* matrix = lu_.reset(shift);
    for (const Partial& partial : partials_) {
      Lanes slope = coefficients_[partial.reaction];
      for (const int other : partial.others) {
        slope = slope * y[other];
      }
      for (const auto& [entry, change] : partial.entries) {
        matrix[entry] = matrix[entry] - change * slope;
      }
    }
    lu_.factor();
  }
  void solve(Lanes* values) const { lu_.solve(values); }

 private:
  /// A reaction, less its reverse. Near equilibrium their rounding then disturbs nothing else.
  struct Channel {
    int forward;
    int reverse;
    std::vector<std::pair<int, double>> changes;
  };
  /// A reaction's derivative by one of its reactants.
  struct Partial {
    int reaction;
    std::vector<int> others;
    std::vector<std::pair<int, double>> entries;
  };

  [[nodiscard]] Lanes flow(int reaction, const Lanes* y) const {
    Lanes product = coefficients_[reaction];
    for (const int reactant : reactions_[reaction].reactants) {
      product = product * y[reactant];
    }
    return product;
  }
  void pair_reactions();
  void plan_jacobian();

  const Network* network_;
  std::vector<Stoichiometry> reactions_;
  std::vector<double> factors_;  ///< the boost, over the permutations of identical reactants
  std::vector<Lanes> coefficients_;
  std::vector<Out> coefficient_rows_;
  std::vector<Channel> channels_;
  std::vector<Partial> partials_;
  SparseLu lu_;
};

}  // namespace poise::burn
