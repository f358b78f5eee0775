// Inverts a stencil exactly, by the multifrontal method (Duff and Reid 1983, ACM Trans. Math.
// Softw. 9, 302). Every rank eliminates its own cells, and then all solve for the seams.
#pragma once

#include "direct/dissection.hpp"
#include "direct/exact_solver.hpp"
#include "direct/factor_store.hpp"

namespace poise {

class Multifrontal final : public ExactSolver {
 public:
  /// Without `ranks`, this one has all the cells.
  Multifrontal(Dissection dissection, const Ranks* ranks)
      : dissection_(std::move(dissection)), ranks_(ranks) {}

  void factor(const StencilMatrix& matrix, std::vector<int> fields, bool single) override;
  void solve(std::vector<CellValues>& x) override;

 private:
  /// One front's share of the factors.
  struct Step {
    /// Where its lists start in `indices_`: the equations in the order of the pivots, then the
    /// unknowns that they eliminate, then the other unknowns.
    std::size_t lists;
    FactorStore::Block forward;
    FactorStore::Block backward;
  };
  /// What an eliminated front leaves for the equations of its other unknowns, by columns.
  struct Remainder {
    std::vector<int> unknowns;
    std::vector<double> values;
  };

  void share(std::span<double> values) const {
    if (ranks_ != nullptr) {
      ranks_->sum(values);
    }
  }
  /// For each node and offset, a block of `fields` squared.
  [[nodiscard]] std::vector<double> blocks_of(const StencilMatrix& matrix) const;
  /// `slots` gives each unknown's place in the front, or -1.
  void add_blocks(const Dissection::Front& front, const std::vector<double>& blocks,
                  const std::vector<int>& slots, DenseFront& dense) const;
  static void add_remainder(const Remainder& remainder, const std::vector<int>& slots,
                            DenseFront& dense);
  Remainder eliminate(DenseFront& dense, const std::vector<int>& unknowns, int pivots);

  Dissection dissection_;
  const Ranks* ranks_;
  std::vector<int> fields_;
  std::vector<Step> steps_;
  std::vector<int> indices_;
  FactorStore factors_;
  std::vector<double> values_;  ///< by node, then field
  std::vector<double> gathered_;
  std::vector<double> product_;
};

}  // namespace poise
