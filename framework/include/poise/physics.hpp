// Physics that needs more than a source has: fields of its own, terms at faces, calls on all ranks
// together, or a part of each step to itself.
//
// Its values come as a list of rows, `fields`: those of `Physics::fields` in their order, with one
// for each component of a vector.
#pragma once

#include <functional>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "poise/analysis.hpp"
#include "poise/field.hpp"
#include "poise/lattice.hpp"
#include "poise/ranks.hpp"
#include "poise/reconstruction.hpp"
#include "poise/source.hpp"

namespace poise {

/// What a plugin uses. The engine prepares and calls nothing else.
struct PhysicsTraits {
  bool uses_network = false;       ///< it burns the case's network, which then must be there
  bool needs_temperature = false;  ///< in `PhysicsCells`
  bool changes_species = false;    ///< likewise
  bool reads_sides = false;        ///< `PhysicsCells::sides`
  bool acts_on_faces = false;      ///< `add_to_faces`
  bool needs_gradients = false;    ///< `PhysicsFaces::gradients`
  bool holds_energy = false;       ///< `add_energy`
  bool carries_signals = false;    ///< `add_signal_speed`
  bool derives = false;            ///< `derive`
  bool splits_step = false;        ///< `before_step` and `after_step`
  bool binds = false;              ///< `binding_energy`
};

/// The references outlive the plugin's use.
struct PhysicsSetup {
  const Problem& problem;
  const Eos& eos;
  const Grid& grid;
  std::vector<Species> species;
  int seed;
  /// The case's `network` or null, as messages name it, and the error allowed in a burn.
  const Network* network;
  std::string network_label;
  double network_tolerance;
  std::vector<int> species_of_nuclei;  ///< for each of `Network::nuclei`, its place in `species`
  const Reconstruction& reconstruction;
  std::array<bool, 3> periodic;             ///< by axis
  std::array<std::array<bool, 2>, 3> open;  ///< by axis and end: neither periodic nor a wall
};

/// A row of cells in a trial state. While the Jacobian is probed, derived and kept fields are zero.
struct PhysicsCells : SourceCells {
  /// One face of each cell. Vectors and fluxes point towards higher indices.
  struct Side {
    In area;
    std::array<In, 3> normal;
    In mass_flux;                ///< the scheme's own, g/(cm^2 s)
    std::span<const In> fields;  ///< in the cell beyond; null for those that are kept
    In background_density = nullptr;
  };

  std::span<const In> fields = {};
  std::span<const Out> rates = {};             ///< add to these; null for fields that do not evolve
  std::array<std::array<Side, 2>, 3> sides{};  ///< by axis, then the lower and the upper one
  /// Set when the terms are asked for outside a step, for a budget. They should then stand for
  /// what `before_step` and `after_step` do too.
  bool whole = false;
};

/// A row of faces, likewise. Vectors have Cartesian components, of which the first `dimension`
/// exist. Behind a wall lies the mirror image, and what is added there does cross it.
struct PhysicsFaces {
  /// As the case's reconstruction gives them.
  struct Side {
    In density_deviation;
    std::array<In, 3> velocity;
    std::span<const In> fields;  ///< null for those that are kept
  };

  double time;  ///< s
  int count;
  int dimension;
  std::span<const In> coefficients;  ///< the rows of `Physics::face_coefficients`
  std::array<In, 3> normal;          ///< from left to right
  In background_density;
  In mass_flux;  ///< the scheme's own, g/(cm^2 s)
  Side left;
  Side right;
  std::span<const In> gradients;  ///< of the fields along the normal, per cm
  /// Add to these. They are per area, along the normal.
  std::array<Out, 3> momentum_flux;
  Out energy_flux;
  std::span<const Out> fluxes;  ///< null for fields that do not evolve
};

/// A row of cells with its temperature, and how that responds.
struct GasRow : CellRow {
  In per_heat;  ///< K for one erg/cm^3, at fixed density
  /// K for one mol/g of ions, or of electrons, at fixed `StateRow::heat`.
  In per_ion;
  In per_electron;
  /// What one mol/cm^3 of either has to add to that heat, for the energy to stay the same; erg/mol.
  In ion_heat;
  In electron_heat;
};

/// A row of the state itself, less the background. All are amounts per volume.
struct StateRow {
  int index;
  int count;
  In volume;
  In density;
  /// These may be changed round a step, and are null elsewhere. Energy goes into `heat`, with any
  /// work.
  std::array<Out, 3> momentum;
  Out heat;
  std::span<const Out> species;
  /// `derive` may change only those that are derived, and `start` and `split_rates` only
  /// those that are kept.
  std::span<const Out> fields;
  std::span<const Out> means;  ///< to fill; see `for_each_row`
  /// What the background has taken up of the density in following the mean; null if nothing.
  In drifted_density = nullptr;
};

/// The state as a whole. All ranks must call `for_each_row` alike.
class PhysicsState {
 public:
  virtual ~PhysicsState() = default;

  [[nodiscard]] virtual const Lattice& lattice() const = 0;
  [[nodiscard]] virtual const Ranks& ranks() const = 0;
  /// Visits this rank's rows in their order, and returns the mean of each of `means` quantities in
  /// each layer, one quantity after the other. If a visit throws on any rank, as a PointError
  /// might, this throws a StateError on all. Let that pass, and the step is tried again.
  virtual std::vector<double> for_each_row(int means,
                                           const std::function<void(const StateRow&)>& visit) = 0;
  /// For a visit to call before it changes its row. Valid until the next call of either; the first
  /// is far cheaper.
  [[nodiscard]] virtual CellRow cells(int row) = 0;
  [[nodiscard]] virtual GasRow gas(int row) = 0;
  /// The highest spherical degree in each of the layers that are filtered round the centre, from
  /// the innermost. Steps count on that, but kept fields are not filtered.
  [[nodiscard]] virtual std::span<const int> inner_degrees() const = 0;
};

/// After `configure` come `declare_wall` and `setup`, then the rest. Override what you need.
class Physics : public Plugin {
 public:
  static constexpr const char* kind = "physics";

  /// `uses_network` must not depend on the parameters.
  [[nodiscard]] virtual PhysicsTraits traits() const { return {}; }
  /// Further keys of the case's `walls`, for the wall at one end of an axis.
  virtual void declare_wall(Parameters& /*parameters*/, int /*axis*/, int /*end*/) {}
  /// Throws InputError if the case does not suit it.
  virtual void setup(const PhysicsSetup& /*setup*/) {}

  [[nodiscard]] virtual std::vector<Field> fields() const { return {}; }
  /// One value for each row of `fields`, or none for zeros; those that evolve begin with theirs.
  /// Asked for at cell centres, and in the ghost cells beyond Dirichlet boundaries.
  [[nodiscard]] virtual std::vector<double> initial(const Site& /*site*/) const { return {}; }

  // Terms of the residual. They must depend on their arguments alone.
  /// As a source's.
  [[nodiscard]] virtual std::vector<double> cell_coefficients(const Site& /*site*/) const {
    return {};
  }
  [[nodiscard]] virtual std::vector<double> face_coefficients(const Site& /*site*/) const {
    return {};
  }
  virtual void add_to_cells(const PhysicsCells& /*batch*/) const {}
  virtual void add_to_faces(const PhysicsFaces& /*batch*/) const {}
  /// The energy in its evolving fields, erg/cm^3. It counts as part of the total, which fluxes then
  /// conserve, and is taken off that to find the pressure. Other fields are null.
  virtual void add_energy(int /*count*/, std::span<const In> /*fields*/, Out /*energy*/) const {}
  /// How much faster than the gas its waves run, cm/s. Steps follow them.
  virtual void add_signal_speed(const CellRow& /*cells*/, std::span<const In> /*fields*/,
                                Out /*speed*/) const {}

  /// This rank's part of an energy of the gas as a whole, such as that of its own gravity, in the
  /// state that was last derived; erg. It and the derived fields must not depend on the heat. It
  /// counts as part of the total, and pays for the energy that `add_to_cells` gives the gas. In a
  /// closed domain, what a step leaves open between the two goes into heat.
  [[nodiscard]] virtual double binding_energy() const { return 0; }
  /// The energy of its kept fields on the whole grid, erg. It counts as part of the total, so what
  /// it loses has to reach the gas. It follows from `memory`.
  [[nodiscard]] virtual double kept_energy() const { return 0; }
  /// How fast its derived fields act back on the gas, 1/s. The preconditioner knows nothing of
  /// that, so an implicit stage that is longer does not iterate on them: it extrapolates them from
  /// the last two steps.
  [[nodiscard]] virtual double feedback_rate() const { return 0; }
  /// For the background's oscillations: the constant of gravitation with which a wave of this
  /// degree attracts the gas, cm^3/(g s^2).
  [[nodiscard]] virtual double attraction(int /*degree*/) const { return 0; }

  // Calls on all ranks together.
  /// Fills the derived fields of a state, before any term sees it.
  virtual void derive(PhysicsState& /*state*/) const {}
  /// Fills the kept fields, unless a checkpoint has. They arrive as zeros, or if they are advanced,
  /// as `--from` has interpolated them. Throws InputError, on all ranks, for a state that will not
  /// do.
  virtual void start(PhysicsState& /*state*/) {}
  /// These act for half of a step of `dt` each, before and after the integrator. If the step is
  /// thrown away, the kept fields and `memory` go back to what they were.
  virtual void before_step(PhysicsState& /*state*/, double /*time*/, double /*dt*/) {}
  virtual void after_step(PhysicsState& /*state*/, double /*time*/, double /*dt*/) {}
  /// Those two as a differential equation, for small waves. The advanced fields arrive as
  /// deviations from the plugin's own background, and are replaced by their rates of change; the
  /// other kept fields are filled to suit. Deviations that no state can have must decay quickly.
  virtual void split_rates(PhysicsState& /*state*/) {}
  /// The members that `start` and the steps change, by name. They are the same on all ranks.
  [[nodiscard]] virtual std::map<std::string, std::vector<double>*> memory() { return {}; }
  /// For steps that are chosen automatically; the same on all ranks.
  [[nodiscard]] virtual double longest_step() const {
    return std::numeric_limits<double>::infinity();
  }

  /// Further columns of history.csv, with the same names every time. Called on all ranks.
  [[nodiscard]] virtual Figures history(const Flow& /*flow*/) const { return {}; }
  /// Further fields of the snapshots, and the values of one of them in a row.
  [[nodiscard]] virtual std::vector<Quantity> quantities() const { return {}; }
  virtual void measure(int /*quantity*/, const FlowRow& /*cells*/, std::span<const In> /*fields*/,
                       Out /*values*/) const {}
};

}  // namespace poise
