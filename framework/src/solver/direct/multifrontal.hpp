// Inverts a stencil exactly, by the multifrontal method (Duff and Reid 1983, ACM Trans. Math.
// Softw. 9, 302). Every rank eliminates its own cells, and then all solve for the seams.
#pragma once

#include "solver/direct/dense_front.hpp"
#include "solver/direct/dissection.hpp"

namespace poise {

/// All functions are called on all ranks.
class Multifrontal {
 public:
  /// The unknowns are the `fields` listed, which are all that `matrix` has. Its factors are found
  /// in double precision, and may be stored in `single`, which halves the time of a solve.
  Multifrontal(const Dissection& dissection, const Communicator& ranks, const StencilMatrix& matrix,
               std::vector<int> fields, bool single);

  /// Replaces a right side by the solution.
  void solve(std::vector<CellValues>& x);

 private:
  /// One front's share of the factors.
  struct Step {
    std::vector<int> unknowns;   ///< the eliminated ones first
    std::vector<int> equations;  ///< of the eliminated ones, in the order of the pivots
    PackedBlock forward;
    PackedBlock backward;
  };
  /// What an eliminated front leaves for the equations of its other unknowns, by columns.
  struct Remainder {
    std::vector<int> unknowns;
    std::vector<double> values;
  };

  /// For each node and arm, a block of `fields` squared.
  [[nodiscard]] std::vector<double> blocks_of(const StencilMatrix& matrix) const;
  /// `slots` gives each unknown's place in the front, or -1.
  void add_blocks(const Dissection::Front& front, const std::vector<double>& blocks,
                  const std::vector<int>& slots, DenseFront& dense) const;
  static void add_remainder(const Remainder& remainder, const std::vector<int>& slots,
                            DenseFront& dense);
  Remainder eliminate(DenseFront& dense, std::vector<int> unknowns, int pivots, bool single);

  const Dissection* dissection_;
  const Communicator* ranks_;
  std::vector<int> fields_;
  std::vector<Step> steps_;
  std::vector<double> values_;  ///< by node, then field
  std::vector<double> gathered_;
  std::vector<double> product_;
};

}  // namespace poise
