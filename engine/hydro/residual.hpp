// The right-hand side R(U) of dU/dt = R(U): one finite-volume residual for every dimension, grid
// and method. It sweeps the grid once, a row at a time, in buffers that stay in cache.
#pragma once

#include "hydro/cell_terms.hpp"
#include "hydro/divergence.hpp"
#include "hydro/face_fluxes.hpp"
#include "hydro/polar_filter.hpp"
#include "hydro/prefetcher.hpp"
#include "hydro/ring_torques.hpp"
#include "hydro/timers.hpp"

namespace poise {

struct Combination : Blend {
  /// If given, only the result's stiff fields are written. This gets the others instead, as the
  /// part of a row that begins with the first of them, and may change that part of the current
  /// state.
  std::function<void(int row, In values)> take_others = {};
};

/// Is shown the terms of a residual, as the sweep finds them.
class TermVisitor {
 public:
  virtual ~TermVisitor() = default;

  /// Faces along the vertical axis and on the side boundaries, or without that axis all. The fluxes
  /// are per area, as FaceFluxes gives them, and `conducted` is the sources' part of the heat's.
  /// Beyond the first axis, no row is shown on two ranks.
  virtual void faces(int axis, const Index& start, const Rows& fluxes, In conducted,
                     const FaceStates& states) = 0;
  /// What the sources and the physics give a row of cells, erg/(cm^3 s).
  virtual void heating(const Index& start, In rate) = 0;
};

/// All functions are called on all ranks. Those that meet a fault do not throw: see FaultWatch.
class Residual {
 public:
  /// `mixed` is BackgroundCell::mixed for each layer, or empty if nothing is.
  explicit Residual(const Model& model, std::span<const double> mixed = {});

  /// Makes a state the current one. It must stay as it is for as long as it is used.
  void load(In state, bool only_heat_is_new = false);
  /// The same, but with zeros for the physics' derived fields.
  void load_without_deriving(In state);
  /// R of the current state. The result may overwrite that.
  void evaluate(double time, Out result, const Terms& terms = {},
                const Combination& combination = {});
  /// Shows the current state to one of the physics, which may change the same state at `state`, and
  /// the fields at `kept`, where those are given. False on all ranks if that meets a fault.
  [[nodiscard]] bool act(std::size_t physics, Out state, Out kept,
                         const std::function<void(PhysicsState&)>& work);
  /// Takes out of a state what R would leave there for ever.
  void filter(Out state);
  /// The terms of R for the current state. That does not count as an evaluation.
  void show_terms(double time, const Terms& terms, TermVisitor& visitor);
  /// The same row by row: all fluxes as the Divergence gets them, and the rates from within the
  /// cells, but for the Coriolis force.
  void show_rows(
      double time, const Terms& terms,
      const std::function<void(const Index& start, const CellFaces& fluxes, In rates)>& visit);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] Primitives& primitives() { return primitives_; }
  /// Whether the background's own fluxes and forces are there to be rounded, because it moves or
  /// because the method does not balance it. If not, rounding scales with the deviations.
  [[nodiscard]] bool rounds_background() const { return rounds_background_; }
  [[nodiscard]] bool loaded() const { return loaded_; }

  FaultWatch watch;
  Timers timers;
  std::vector<std::size_t> held;  ///< the physics whose derived fields `load` leaves as they are
  long long evaluations = 0;
  Tally tally{};  ///< this rank's, in the last evaluation; erg/s

 private:
  void convert(In state);
  void sweep(double time, Out result, const Terms& terms, const Combination& combination);
  [[nodiscard]] CellFaces compute_fluxes(double time, const Terms& terms,
                                         const SweepPlan::Visit& visit);
  void combine(int row, Out result, const Combination& combination);
  [[nodiscard]] int written_fields(const Combination& combination) const {
    return combination.take_others ? model_->layout.stiff_fields() : model_->layout.fields();
  }
  [[nodiscard]] Out rate(int field) { return &rates_[model_->layout.at(0, field)]; }

  const Model* model_;
  Primitives primitives_;
  MethodTables tables_;
  FaceFluxes fluxes_;
  CellTerms cells_;
  Divergence divergence_;
  Prefetcher prefetcher_;
  std::optional<PolarFilter> filter_;
  std::optional<RingTorques> torques_;
  /// Fluxes by axis: through a row's upper faces, and through the lower ones, which are kept from
  /// the row or the plane before.
  std::vector<Rows> upper_;
  std::array<std::vector<Rows>, 3> lower_;
  AlignedDoubles rates_;
  std::vector<double> background_rates_;
  bool rounds_background_ = false;
  bool loaded_ = false;
};

}  // namespace poise
