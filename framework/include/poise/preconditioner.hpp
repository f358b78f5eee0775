// Preconditioners. An implicit stage of length a needs P = I - a J inverted, or nearly so, where J
// is the Jacobian of the stiff fields. The engine finds J by probing, so it is right for any
// plugins. Every function here is called on all ranks alike, unless it only describes.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "poise/grid.hpp"
#include "poise/lattice.hpp"
#include "poise/ranks.hpp"

namespace poise {

/// One value for each of this rank's cells, row after row.
using CellValues = std::vector<double>;

/// What J acts on. All are without dimension, and they come in this order:
///   the pressure's deviation, over rho0 c^2;
///   the momentum along each axis of `Grid::frame`, over rho0 c;
///   the heat, scaled so that the pressure less the heat is the density's relative deviation;
///   any other stiff fields, over their scales, with vectors along the frame too.
struct Unknown {
  static constexpr int pressure = 0;
  static constexpr int momentum = 1;

  std::string name;
  std::optional<int> axis = {};  ///< of a vector's component
};

/// A row of cells.
struct StageRow {
  In volume;
  /// What one stands for in the density, the momentum and the heat; cgs.
  In density;
  In momentum;
  In heat;
  In sound_crossing;  ///< 1/s, of the cell's narrowest width; the size of J's largest entries
  In buoyancy_frequency_squared;
};

/// Holds one field together with its values in the cells round this rank's.
class Ghosts {
 public:
  virtual ~Ghosts() = default;
  virtual void load(const CellValues& values) = 0;
  /// Where the value of a cell is, with those of the rest of its row behind it. The cell is owned,
  /// or at one of `StageGrid::offsets` from one that is.
  [[nodiscard]] virtual In at(const Index& cell) const = 0;
};

/// The cells and the unknowns of a stage. It outlives whatever is built on it.
class StageGrid {
 public:
  virtual ~StageGrid() = default;

  const Grid& grid;
  const Lattice& lattice;
  const Ranks& ranks;
  std::vector<Unknown> unknowns = {};
  /// The cells that J can couple to a cell, which comes first itself.
  std::vector<Index> offsets = {};
  int reach = 0;  ///< the longest of those
  /// By axis, then lower and upper end. A pole counts as a wall.
  std::array<std::array<bool, 2>, 3> walls{};
  bool closed = false;  ///< nothing can cross any boundary
  bool shell = false;   ///< see `Grid::Topology`
  /// If a shell's rings are filtered near the poles: the last azimuthal mode that each keeps, by
  /// global index of the colatitude. J leaves the filter out, and P must leave the others alone.
  std::vector<int> last_modes = {};
  bool background_moves = false;
  bool diffuses = false;  ///< some term acts on gradients at faces, as conduction and stress do

  [[nodiscard]] int count() const { return static_cast<int>(unknowns.size()); }
  [[nodiscard]] int heat() const { return Unknown::momentum + lattice.dimension; }
  [[nodiscard]] virtual StageRow row(int index) const = 0;
  /// Whether the background is the same all along these axes, as seen in the grid's frame.
  [[nodiscard]] virtual bool background_repeats(std::span<const int> axes) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Ghosts> make_ghosts() const = 0;

 protected:
  StageGrid(const Grid& map, const Lattice& cells, const Ranks& owners)
      : grid(map), lattice(cells), ranks(owners) {}
};

/// What the unknown `column`, so far from a cell, adds to the rate of the cell's unknown `row`;
/// 1/s. It is zero where the offset leaves the grid.
struct Coupling {
  int row;
  int column;
  Index offset;
  CellValues values;
};

/// Valid only while a preconditioner is built. All ranks get the same kinds of term, in one order.
class Jacobian {
 public:
  virtual ~Jacobian() = default;

  [[nodiscard]] virtual const StageGrid& stage() const = 0;
  /// J in every cell, without the kinds of term that are only noise. The first call takes some ten
  /// residuals for each unknown. A preconditioner that does not decline may move the terms out.
  /// Beyond a pole, each cell stands in for the one opposite.
  [[nodiscard]] virtual std::vector<Coupling>& stencil() = 0;
  /// For a J that is the same all along some periodic `axes`: all its terms, zero or not, from a
  /// few residuals. The first of those axes must be whole on each rank, and the probes begin at
  /// `start` along it. The values are those of this rank's cells as if each of the axes had only
  /// one. Ranks that share such an axis each have a part of every value, and the parts add up.
  /// Along a shell's azimuth there are also terms that reach across a pole, half a turn on.
  [[nodiscard]] virtual std::vector<Coupling> section(std::span<const int> axes, int start) = 0;
  /// Whether an entry stands out from the noise of probing, and can matter at any step. Keep or
  /// drop a kind of term everywhere, or P will not conserve.
  [[nodiscard]] virtual bool significant(int row, int column, double entry,
                                         double sound_crossing) const = 0;
};

/// A right side to read and a solution to write, a row at a time. The row's unknowns are `stride`
/// apart.
class StageVector {
 public:
  virtual ~StageVector() = default;
  virtual void read(int row, Out values, std::ptrdiff_t stride) const = 0;
  virtual void write(int row, In values, std::ptrdiff_t stride) const = 0;
};

/// Results must depend only on J and on the last `a`, so that a resumed run repeats them.
class Inverse {
 public:
  virtual ~Inverse() = default;

  virtual void factor(double a) = 0;  ///< s
  /// Writes P^-1 times the right side, in every row. NaN must go through without an exception.
  virtual void apply(const StageVector& vector) = 0;
  /// The relative change of `a` that is not worth a new factorisation.
  [[nodiscard]] virtual double tolerated_change() const { return 1e-6; }
  /// The longest step at which it works well, for steps that are chosen automatically.
  [[nodiscard]] virtual double longest_step() const {
    return std::numeric_limits<double>::infinity();
  }
  /// What summary.json calls it when `auto` has chosen it, if not by its plugin's name.
  [[nodiscard]] virtual std::string method() const { return {}; }
};

class Preconditioner : public Plugin {
 public:
  static constexpr const char* kind = "preconditioner";

  /// `auto` tries those with a positive merit that suit the grid, the highest first and with their
  /// default parameters. The shipped ones have from 10 to 40.
  [[nodiscard]] virtual int merit() const { return 0; }
  /// Why it does not suit, to follow "because"; empty if it does.
  [[nodiscard]] virtual std::string obstacle(const StageGrid& /*stage*/) const { return {}; }
  /// `chosen` says that the case has named it. Null, on all ranks, declines in favour of the next
  /// in merit.
  [[nodiscard]] virtual std::unique_ptr<Inverse> build(Jacobian& jacobian, bool chosen) const = 0;
};

}  // namespace poise
