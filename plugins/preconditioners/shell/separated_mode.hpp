// Nearly inverts P for one azimuthal mode. The horizontal momenta are eliminated, the other fields
// are expanded in Harmonics, and all coupling between those is dropped. That leaves one banded
// system along the radius for each. Horizontal momenta that rub against each other cannot be
// eliminated. They stay, in VectorHarmonics.
#pragma once

#include "columns/column_pattern.hpp"
#include "shell/column_shares.hpp"
#include "shell/ring_transform.hpp"
#include "shell/vector_harmonics.hpp"

namespace poise {

/// What all modes share: the pattern of a column, and room to work in.
struct ShellColumns {
  ShellColumns(const MeridianJacobian& meridian, bool with_momenta);

  /// Whether the horizontal momenta have to stay, in a stage of this length.
  [[nodiscard]] static bool rub(const MeridianJacobian& meridian, double a);

  const MeridianJacobian* jacobian;
  bool keeps_momenta;
  int fields;  ///< all but the horizontal momenta; and then any spheroidal and toroidal ones
  ColumnPattern pattern;
  int level_stride;
  AlignedDoubles by_level;     ///< amplitudes, as [part][field][level][harmonic]
  AlignedDoubles by_harmonic;  ///< as [part][field][harmonic][level]
  AlignedDoubles whole;        ///< as `by_level`, for this rank's ColumnShares
  AlignedDoubles unknowns;
  CellValues momentum;
};

/// All functions are called on all ranks that share the mode.
class SeparatedMode {
 public:
  /// `matrix` is the real part of the mode's Jacobian.
  SeparatedMode(ShellColumns& columns, int m, const StencilMatrix& matrix, double a);

  /// In place. Rings that drop the mode are left alone.
  void solve(ModeValues& x) const;

 private:
  /// A term of J between a horizontal momentum and another field of the same layer.
  struct Link {
    int row;
    int column;
    int rings;  ///< the offset
    In values;
  };

  /// A field of the meridian within one of the column.
  struct Part {
    int in_meridian;
    int in_column;
    const Harmonics* basis;
  };

  [[nodiscard]] std::vector<Part> parts() const;
  /// I - P, for the other fields, with the horizontal momenta eliminated.
  [[nodiscard]] StencilMatrix eliminate(const StencilMatrix& matrix);
  [[nodiscard]] In stored(const StencilMatrix::Term& term);
  void find_harmonics(const StencilMatrix& reduced, bool uniform);
  void find_vector_harmonics(const StencilMatrix& matrix);
  /// The meridian's, if it lies in this rank's slab.
  [[nodiscard]] std::optional<int> typical_level() const;
  [[nodiscard]] std::vector<double> ring_volumes() const;
  /// Of I less `scale` times a matrix.
  void factor(const StencilMatrix& matrix, double scale);
  void project(const StencilMatrix::Term& term, double scale, const Part& row, const Part& column,
               const ColumnShares& shares);
  /// The cells in rings that keep the mode, whose neighbours so many `rings` on do too.
  [[nodiscard]] std::array<int, 2> cells_with(int rings) const;
  void add(const Link& coupling, In from, Out to) const;
  void solve_columns(ModeValues& x) const;

  ShellColumns* columns_;
  int levels_;
  std::array<int, 2> rings_;
  double a_;
  /// Of the real and the imaginary part, how many the columns take. In mode 0 the latter is only
  /// the azimuthal momentum, which sound leaves alone.
  int halves_;
  std::vector<Link> by_momenta_;
  std::vector<Link> on_momenta_;
  std::vector<CellValues> own_values_;
  /// One over P's diagonal for the horizontal momenta; empty where that is one.
  std::array<CellValues, 2> per_diagonal_;
  Harmonics harmonics_;
  std::optional<VectorHarmonics> vectors_;
  std::optional<ColumnShares> shares_;
  mutable AlignedDoubles factors_;
};

}  // namespace poise
