// The deviations of the primitive variables, in cells and ghost cells, for one state. Most rows are
// worked out on demand, and share their memory: see SweepPlan.
#pragma once

#include "background/model.hpp"
#include "hydro/fault.hpp"
#include "hydro/field_energy.hpp"
#include "hydro/initial_state.hpp"
#include "hydro/sweep_plan.hpp"
#include "mesh/halo.hpp"

namespace poise {

class Primitives {
 public:
  /// Called on all ranks. `corners` asks for ghosts beyond two sides at once.
  Primitives(const Model& model, bool corners);

  const SweepPlan plan;

  // The fields' indices. Those that a run does not have are `absent`. The physics' evolving fields
  // have those of Layout.
  static constexpr int absent = -1;
  static constexpr int density = 0;
  static constexpr int pressure = 1;
  static constexpr int velocity = 2;
  const int first_scalar;
  const int ions;  ///< of 1/abar; zbar/abar follows
  const int temperature;
  const int entropy;  ///< erg/(g K)
  /// If the Coriolis force goes through faces: the whole azimuthal momentum, over the background's
  /// density and the cell's lever.
  const int spin;

  /// Gives the ghosts beyond Dirichlet boundaries their initial deviations. Called on all ranks.
  void fix_boundaries();
  /// Works out the border of a state, which must then stay as it is while other rows are prepared.
  /// Throws PointError, and tells `watch` where, as does `prepare`.
  void load(In state, FaultWatch& watch);
  /// Called on all ranks, after `load`.
  void fill_ghosts() { halo_.fill_rest(); }
  /// After that: lets each cell stand in for the one across a pole, which keeps stencils local.
  void copy_at_poles() { halo_.copy_at_poles(); }
  /// Makes a row of owned cells valid, at least until the next call.
  void prepare(const Index& start, FaultWatch& watch) {
    if (!has_own_place(start)) {
      convert(start, watch);
    }
  }
  /// The same for a state that is known to be sound.
  void prepare(const Index& start) {
    FaultWatch unused;
    prepare(start, unused);
  }

  [[nodiscard]] bool has_own_place(const Index& cell) const {
    return values_.place(cell) < plan.own_places;
  }
  [[nodiscard]] std::span<const std::byte> end_turns(const Index& start) const {
    return halo_.end_turns(start);
  }
  [[nodiscard]] In state() const { return state_; }
  [[nodiscard]] In operator()(const Index& cell, int field) const { return values_(cell, field); }
  [[nodiscard]] In row(int padded_row) const { return values_.row(padded_row); }
  [[nodiscard]] std::ptrdiff_t field_stride() const { return values_.field_stride(); }
  /// Where a cell's value of one of the physics' fields is. `kept` is as in Terms.
  [[nodiscard]] In own(const Component& component, const Index& cell, In kept) const;
  /// The same for all rows of one physics, with null for those that are kept unless `kept` is
  /// given.
  void own_rows(std::size_t physics, const Index& cell, std::optional<In> kept,
                std::vector<In>& rows) const;
  /// For the physics to fill. Their ghosts then follow, on all ranks.
  [[nodiscard]] PaddedFields& derived() { return derived_.value(); }
  void fill_derived_ghosts();

  [[nodiscard]] ThermoRow thermo(const Index& start, int count) const;
  /// As plugins see a row; valid until the next call.
  [[nodiscard]] CellRow cell_row(const Index& start) const;

 private:
  void convert(const Index& start, FaultWatch& watch);
  void convert_flow(const Index& start, In state);
  void convert_scalars(const Index& start, In state);
  void fix_ghost(const Index& ghost, const CellState& deviation);
  /// The temperature, the entropy and the spin, for so many cells from `first`.
  void derive(const Index& first, const ThermoRow& points);

  const Model* model_;
  In state_ = nullptr;
  PaddedFields values_;
  Halo halo_;
  std::optional<PaddedFields> derived_;
  std::optional<Halo> derived_halo_;
  FieldEnergy field_energy_;
  Rows work_;
  mutable std::vector<In> species_rows_;
};

}  // namespace poise
