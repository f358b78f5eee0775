// The totals that the scheme conserves.
#pragma once

#include "background/equilibrium.hpp"

namespace poise {

namespace total {
enum Index { mass, energy, first_scalar };
}  // namespace total

/// Adds up the integrals of mass, energy and the scalars, in that order, a row at a time. The
/// energy leaves out `Equilibrium::enthalpy_offset` times the mass.
class Totals {
 public:
  explicit Totals(const Equilibrium& model);

  /// `values` is a row's part of a state vector. Its fields from `fields` on count as zero.
  void add(int row, In values, int fields);
  /// The sums over all ranks, which then start again from zero. Called on all ranks.
  [[nodiscard]] std::span<double> take();

 private:
  const Equilibrium* model_;
  std::vector<double> totals_;
  Rows sums_;
};

/// What a state holds beyond the model's background, with the whole energy. Called on all ranks.
std::vector<double> excess_totals(const Equilibrium& model, In state);
/// The same for the energy of one cell, per volume.
double excess_energy(const Equilibrium& model, In state, const Index& cell);

/// Shares so much energy over the background's mass. Called on all ranks.
void add_heat(const Equilibrium& model, double energy, Out state);

}  // namespace poise
