// The scheme together with the fields that physics advances round the step, linearised about the
// background. Those may reach any distance, so each unknown is probed by itself.
#pragma once

#include "solver/linearization.hpp"
#include "stability/analysis.hpp"

namespace poise {

class CoupledOperator {
 public:
  /// Modes are separated along the `repeating` axes, if the physics is the same all along them too.
  /// Throws InputError if too many unknowns are left.
  CoupledOperator(const Model& model, std::vector<int> repeating);

  /// Those along which the modes are waves.
  [[nodiscard]] const std::vector<int>& axes() const { return axes_; }
  /// After the gas's own, the unknowns of a cell are these, over their scales. Vectors lie along
  /// the grid's frame.
  [[nodiscard]] const std::vector<Component>& advanced() const { return advanced_; }
  [[nodiscard]] int gas_fields() const { return cells_.count(); }
  [[nodiscard]] double noise() const { return noise_; }

  /// All up to `limit` along each axis, but for the opposites of others.
  [[nodiscard]] std::vector<WaveVector> waves(int limit) const;
  [[nodiscard]] SquareMatrix matrix(const WaveVector& wave) const;
  /// One field of a wave's vector, in any cell.
  [[nodiscard]] Complex value(const WaveVector& wave, std::span<const Complex> vector,
                              const Index& cell, int field) const;

 private:
  /// What a seed does to one field of a cell, 1/s.
  struct Entry {
    Index cell;
    int field;
    double value;
  };

  [[nodiscard]] int fields() const { return gas_fields() + static_cast<int>(advanced_.size()); }
  [[nodiscard]] Lattice section() const;
  [[nodiscard]] std::size_t number(Index cell, int field) const;
  [[nodiscard]] Complex phase(const WaveVector& wave, const Index& cell) const;
  /// What a unit of one advanced unknown is of another's stored value.
  [[nodiscard]] double share(const Index& cell, const Component& unknown,
                             const Component& stored) const;
  /// Adds what the physics does round the step, for a seed of this size and over twice that size.
  void add_split_rates(const Index& cell, int field, double size, std::vector<double>& response);
  /// By cell, and then field.
  [[nodiscard]] std::vector<double> respond(const Index& cell, int field);
  [[nodiscard]] bool repeats();
  void probe();

  const Model* model_;
  Residual residual_;
  StageCells cells_;
  Linearization linearization_;
  std::vector<Component> advanced_;
  std::vector<int> axes_;
  std::vector<std::vector<Entry>> columns_;
  double noise_ = 0;
};

}  // namespace poise
