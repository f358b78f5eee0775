// The terms that act within cells: gravity, the physics and the sources.
#pragma once

#include "background/method_tables.hpp"
#include "hydro/divergence.hpp"
#include "hydro/primitives.hpp"
#include "hydro/terms.hpp"

namespace poise {

class CellTerms {
 public:
  CellTerms(const Model& model, const Primitives& primitives, const MethodTables& tables);
  /// Must come before any `start_rates` that includes sources or physics. Called on all ranks.
  void add_sources();

  /// Sets those of a row's `rates` to which the Divergence adds. `fluxes` are those through its
  /// faces, and need to be there only if some physics `reads_sides`.
  void start_rates(double time, const Index& start, const Terms& terms, const CellFaces& fluxes,
                   Out rates, FaultWatch& watch);
  /// Adds what that has given the species, once the Divergence has set their rates.
  void add_species_rates(const Index& start, Out rates) const;

  /// What the physics that binds has given this rank's gas since the last call, erg/s.
  double take_work();

  [[nodiscard]] bool reads_sides() const { return reads_sides_; }
  /// The sources', then the physics'.
  [[nodiscard]] const std::vector<RowTable>& coefficients() const { return coefficients_; }

 private:
  void add_physics(std::size_t physics, const Index& start, const Terms& terms,
                   const CellFaces& fluxes, const SourceCells& common, Out rates);
  void check(In rates, const FaultWatch& watch) const;

  const Model* model_;
  const Primitives* primitives_;
  const MethodTables* tables_;
  std::vector<RowTable> coefficients_;
  bool reads_sides_ = false;
  std::vector<bool> binds_;  ///< by physics
  Rows work_;
  Rows species_rates_;
  std::vector<Out> species_rows_;  ///< of those; empty unless something changes species
  std::vector<In> field_rows_;
  std::vector<Out> rate_rows_;
  std::array<std::array<std::vector<In>, 2>, 3> beyond_;
};

}  // namespace poise
