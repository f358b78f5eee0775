// The scheme, linearised about the background, as it acts on one horizontal wave.
#pragma once

#include "background/model.hpp"
#include "columns/column_jacobian.hpp"
#include "stability/analysis.hpp"

namespace poise {

class WaveOperator {
 public:
  /// The model must be the same all along its horizontal axes.
  explicit WaveOperator(const Model& model);

  [[nodiscard]] const ColumnJacobian& column() const { return column_; }
  /// Growth rates below this, in 1/s, cannot be told from the errors of probing and rounding.
  [[nodiscard]] double noise() const { return noise_; }

  /// Unknown `level * fields + field` is that field's amplitude over its `phase`.
  [[nodiscard]] SquareMatrix matrix(const WaveVector& wave) const;
  /// i for horizontal components, which makes the matrix real if the scheme is mirror-symmetric.
  [[nodiscard]] Complex phase(int field) const;

  /// All waves up to `limit` along each axis, but for those whose eigenvalues equal another's.
  [[nodiscard]] std::vector<WaveVector> distinct_waves(int limit) const;

 private:
  /// Whether the scheme stays the same when the second horizontal axis is reversed, or else when
  /// the two are swapped.
  [[nodiscard]] bool symmetric(bool reversed) const;

  bool exact_ = true;  ///< whether the probes met no rounding; set as `column_` is made
  ColumnJacobian column_;
  WaveVector cells_;  ///< along the horizontal axes
  double noise_ = 0;
};

}  // namespace poise
