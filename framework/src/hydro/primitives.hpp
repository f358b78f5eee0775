// The deviations of the primitive variables, in cells and ghost cells, for one state.
#pragma once

#include "hydro/fault.hpp"
#include "hydro/model.hpp"
#include "mesh/halo.hpp"

namespace poise {

class Primitives {
 public:
  /// Called on all ranks. `corners` asks for ghosts beyond two sides at once.
  Primitives(const Model& model, bool corners);

  // The fields' indices. Those that a run does not have are `absent`.
  static constexpr int absent = -1;
  static constexpr int density = 0;
  static constexpr int pressure = 1;
  static constexpr int velocity = 2;
  const int first_scalar;
  const int ions;  ///< of 1/abar; zbar/abar follows
  const int temperature;

  /// Gives the ghosts beyond Dirichlet boundaries their initial deviations. Called on all ranks.
  void fix_boundaries();
  /// Works out a row of owned cells from its part of a state vector. Throws PointError.
  void convert(const Index& start, In state, bool careful);
  /// Called on all ranks, once all rows are converted.
  void fill_ghosts() { halo_.fill_rest(); }

  [[nodiscard]] In operator()(const Index& cell, int field) const { return values_(cell, field); }
  [[nodiscard]] std::ptrdiff_t field_stride() const { return values_.field_stride(); }
  [[nodiscard]] ThermoRow thermo(const Index& start, int count) const;
  /// As plugins see a row; valid until the next call.
  [[nodiscard]] CellRow cell_row(const Index& start) const;

 private:
  void convert_flow(const Index& start, In state);
  void convert_scalars(const Index& start, In state);
  void fix_ghost(const Index& ghost, const Perturbation& deviation);

  const Model* model_;
  PaddedFields values_;
  Halo halo_;
  Rows work_;
  mutable std::vector<In> species_rows_;
};

}  // namespace poise
