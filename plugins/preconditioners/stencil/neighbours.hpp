// Applies the terms of a stencil, across ranks and periodic boundaries.
#pragma once

#include "stencil/stencil.hpp"

namespace poise {

/// Holds one field with its ghost cells. All functions but `add` are called on all ranks.
class Neighbours {
 public:
  explicit Neighbours(const StageGrid& stage)
      : block_(&stage.lattice), ghosts_(stage.make_ghosts()) {}

  void load(const CellValues& field) { ghosts_->load(field); }
  /// Adds `factor` times a term's coefficients times the loaded field at its offset.
  void add(CellValues& sum, double factor, const StencilMatrix::Term& term) const;
  /// Takes `stencil` times `x` off `y`. They may be the same, if no row is also a column.
  void subtract(const StencilMatrix& stencil, const std::vector<CellValues>& x,
                std::vector<CellValues>& y);

 private:
  const Lattice* block_;
  std::unique_ptr<Ghosts> ghosts_;
};

}  // namespace poise
