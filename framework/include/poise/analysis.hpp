// Analyses: what a run works out about itself as it goes. The key `output.NAME` switches one on.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "poise/background.hpp"
#include "poise/flow.hpp"
#include "poise/grid.hpp"
#include "poise/plugin.hpp"

namespace poise {

struct Quantity {
  std::string name;
  std::string units;  ///< cgs, such as "g/cm^3"; "1" for a pure number
};

/// An array for an HDF5 file. NaN stands for what does not exist.
struct Series {
  std::string name;  ///< its path in the file, such as "profiles/density"
  std::string units;
  std::vector<double> values;
  std::vector<std::size_t> shape = {values.size()};  ///< slowest axis first

  static Series number(std::string name, std::string units, double value) {
    return {std::move(name), std::move(units), {value}, {}};
  }
};

/// One entry of a file that grows with time. Names and shapes are the same in every entry.
struct Record {
  std::vector<Series> constants;  ///< written once
  std::vector<Series> series;     ///< these gain time as their first axis
  bool single_precision = false;  ///< for the series
};

/// How often an entry is due. No step is shortened for it.
struct Cadence {
  int steps = 100;
  std::optional<double> interval = {};

  void declare(Parameters& parameters) {
    parameters.add("steps", steps, "Steps between entries")
        .at_least(1)
        .idle_if([this] { return interval.has_value(); }, "`interval` is set");
    parameters
        .add("interval", interval,
             "Or else the time between entries; each is at the first step that has reached its "
             "time")
        .unit("s")
        .above(0);
  }
};

/// The cells at one vertical index or, on a grid without a vertical axis, in one of equally thick
/// shells. They ascend.
struct LayerSet {
  enum class End { wall, periodic, open };

  std::vector<double> heights;       ///< cm
  std::vector<double> face_heights;  ///< between the layers, and at both ends
  std::vector<double> volumes;       ///< in cm to the power of the dimension
  std::vector<double> areas;         ///< horizontal, within the grid
  std::array<End, 2> ends{};

  [[nodiscard]] int count() const { return static_cast<int>(heights.size()); }
};

struct SurveyRow : FlowRow {
  /// Where the row begins in `CellValues`.
  std::size_t offset = 0;
  /// The place of its first cell in the whole grid. The row runs along the first axis.
  std::array<int, 3> first{};
  std::span<const int> layer = {};
  std::array<std::array<In, 3>, 3> frame{};  ///< `Grid::frame`, by axis
  In enthalpy_deviation = nullptr;           ///< erg/g
  /// The background's enthalpy, potential and kinetic energy, less a constant; erg/g.
  In background_enthalpy = nullptr;
};

/// One value for each of this rank's cells, row after row.
using CellValues = std::vector<double>;

/// What the case's sources do, with all that their fluxes bring into a cell.
struct SourceRates {
  std::array<CellValues, 3> force;  ///< dyn/cm^3
  CellValues energy;                ///< erg/(cm^3 s), with the force's work
  std::vector<CellValues> species;  ///< g/(cm^3 s)
};

/// The scheme's own flows, summed round the rings of a grid that turns about the z axis. A ring is
/// the cells of one layer and colatitude. Angular momentum is about that axis.
struct RingFlows {
  /// Through the lower faces of each ring, towards higher indices.
  struct Faces {
    std::vector<double> area;
    std::vector<double> lever;  ///< the angular momentum in a unit of azimuthal momentum, cm
    std::vector<double> mass;   ///< g/s
    /// Angular momentum, erg: that of the flow within the frame, with the scheme's own diffusion;
    /// the frame's, which the mass takes along; and what the sources' stress passes on.
    std::vector<double> carried;
    std::vector<double> frame;
    std::vector<double> stress;
  };

  int layers = 0;
  int colatitudes = 0;         ///< one in 2D
  std::array<Faces, 2> faces;  ///< across the radius and the colatitude; in 2D the latter are zero
  std::vector<double> torque;  ///< of the forces within each ring but for Coriolis's, erg
  std::vector<double> moment;  ///< the frame's angular momentum in a gram of each ring, cm^2/s

  /// Each list has room for one more layer and colatitude, for the last faces.
  [[nodiscard]] std::size_t at(int layer, int across) const {
    return std::size_t{1} * across * (layers + 1) + layer;
  }
  [[nodiscard]] std::size_t size() const { return at(0, colatitudes + 1); }
};

/// The problem's own background at a site, which need not be that of a cell.
struct Sounding {
  double density = 0;   ///< g/cm^3
  double pressure = 0;  ///< erg/cm^3
  double gamma1 = 0;
  double gravity = 0;  ///< downward, cm/s^2
  double speed = 0;    ///< cm/s
};

/// The run at one moment. All ranks must call its functions alike, except for `row`.
class Survey {
 public:
  virtual ~Survey() = default;

  [[nodiscard]] virtual const Flow& flow() const = 0;
  [[nodiscard]] virtual long long step() const = 0;
  /// Goes up when the background follows the mean, which changes all deviations.
  [[nodiscard]] virtual long long background_updates() const = 0;
  [[nodiscard]] virtual const LayerSet& layers() const = 0;
  /// As `Flow::row`.
  [[nodiscard]] virtual SurveyRow row(int index) const = 0;

  /// Fills a row of values for each of several quantities.
  using Terms = std::function<void(const SurveyRow& cells, std::span<const Out> values)>;
  /// The means of `count` quantities over the volume of each layer, on all ranks:
  /// [quantity][layer].
  [[nodiscard]] virtual std::vector<std::vector<double>> means(int count,
                                                               const Terms& terms) const = 0;
  /// Any field that a snapshot can hold. These two throw InputError for an unknown name.
  [[nodiscard]] virtual CellValues field(const std::string& name) const = 0;
  [[nodiscard]] virtual std::string units_of(const std::string& field) const = 0;
  /// Cartesian components, by central differences.
  [[nodiscard]] virtual std::array<CellValues, 3> gradient(const CellValues& values) const = 0;

  /// N^2 of the layers' present means, 1/s^2.
  [[nodiscard]] virtual const std::vector<double>& buoyancy_frequency_squared() const = 0;
  /// If the case has sources, this takes as long as two residuals.
  [[nodiscard]] virtual SourceRates source_rates() const = 0;
  /// The mean density of a species that the network has made in each layer so far, g/cm^3. Empty
  /// without a network.
  [[nodiscard]] virtual std::span<const double> burnt(int species) const = 0;
  /// The mass that the scheme takes upward through each boundary of the layers, g/s.
  [[nodiscard]] virtual std::vector<double> mass_flow() const { return {}; }
  /// Empty unless the flow has rings. It takes as long as a residual, or with a stress as two.
  [[nodiscard]] virtual std::optional<RingFlows> ring_flows() const { return std::nullopt; }
  /// These two need no other rank. The second is the sum of `Physics::attraction`.
  [[nodiscard]] virtual Sounding sounding(const Site& /*site*/) const { return {}; }
  [[nodiscard]] virtual double attraction(int /*degree*/) const { return 0; }
};

/// Override what you need. Every function that is given a survey is called on all ranks, and must
/// give the same on all, except for `field`. An analysis cannot change the run.
class Analysis : public Plugin {
 public:
  static constexpr const char* kind = "analysis";

  /// The name of a physics plugin whose fields it reads, such as tracers. A case that does not list
  /// that gets it with its default parameters.
  [[nodiscard]] virtual std::string needed_physics() const { return {}; }
  /// The grid outlives the analysis. Throws InputError if the case does not suit it.
  virtual void setup(const Grid& /*grid*/, const std::vector<Species>& /*species*/) {}

  /// Called for the first state and after each step. Only these three may change members.
  virtual void observe(const Survey& /*survey*/) {}
  /// Called after that, if the step has an entry in profiles.h5.
  virtual void prepare_profiles(const Survey& /*survey*/) {}
  /// Called after a step and before `observe`, if the background is about to follow the mean. This
  /// is the same moment, in deviations from the old background.
  virtual void before_background_update(const Survey& /*survey*/) {}
  /// The members that those change. Checkpoints keep them; they are empty if there is none.
  [[nodiscard]] virtual std::vector<std::vector<double>*> memory() { return {}; }

  /// Further columns of history.csv.
  [[nodiscard]] virtual Figures history(const Survey& /*survey*/) const { return {}; }
  /// Further datasets of profiles.h5. One in the group "profiles/" has a value for each layer.
  [[nodiscard]] virtual std::vector<Series> profiles(const Survey& /*survey*/) const { return {}; }
  /// Further fields of the snapshots, and the values of one of them.
  [[nodiscard]] virtual std::vector<Quantity> fields() const { return {}; }
  [[nodiscard]] virtual CellValues field(const Survey& /*survey*/,
                                         const std::string& /*name*/) const {
    return {};
  }
  /// With a cadence, the analysis has a file of its own, NAME.h5, and this is an entry of it.
  [[nodiscard]] virtual std::optional<Cadence> cadence() const { return std::nullopt; }
  [[nodiscard]] virtual Record record(const Survey& /*survey*/) const { return {}; }
};

}  // namespace poise
