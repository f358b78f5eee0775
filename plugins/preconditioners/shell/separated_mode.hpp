// Nearly inverts P for one azimuthal mode. The horizontal momenta are eliminated, the other fields
// are expanded in Harmonics, and all coupling between those is dropped. That leaves one banded
// system along the radius for each.
#pragma once

#include "columns/column_pattern.hpp"
#include "shell/harmonics.hpp"
#include "shell/meridian_jacobian.hpp"
#include "shell/ring_transform.hpp"

namespace poise {

/// What all modes share: the pattern of a column, and room to work in.
struct ShellColumns {
  explicit ShellColumns(const MeridianJacobian& meridian);

  const MeridianJacobian* jacobian;
  int fields;  ///< all but the horizontal momenta
  ColumnPattern pattern;
  int level_stride;
  AlignedDoubles by_level;     ///< amplitudes, as [part][field][level][harmonic]
  AlignedDoubles by_harmonic;  ///< as [part][field][harmonic][level]
  AlignedDoubles unknowns;
  CellValues momentum;
};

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

  /// I - P, for the other fields, with the horizontal momenta eliminated.
  [[nodiscard]] StencilMatrix eliminate(const StencilMatrix& matrix);
  [[nodiscard]] In stored(const StencilMatrix::Term& term);
  void find_harmonics(const StencilMatrix& reduced, bool uniform);
  void factor(const StencilMatrix& reduced);
  /// The cells in rings that keep the mode, whose neighbours so many `rings` on do too.
  [[nodiscard]] std::array<int, 2> cells_with(int rings) const;
  void add(const Link& coupling, In from, Out to) const;
  void solve_columns(ModeValues& x) const;

  ShellColumns* columns_;
  int levels_;
  std::array<int, 2> rings_;
  double a_;
  std::vector<Link> by_momenta_;
  std::vector<Link> on_momenta_;
  std::vector<CellValues> own_values_;
  /// One over P's diagonal for the horizontal momenta; empty where that is one.
  std::array<CellValues, 2> per_diagonal_;
  Harmonics harmonics_;
  mutable AlignedDoubles factors_;
};

}  // namespace poise
