// The Jacobian J of the residual, found by probing the residual itself, so that it is right for
// any plugins. It acts on WaveVariables, and its entries are in 1/s. It leaves out what
// takes whole rings, and the physics' derived and kept fields.
#pragma once

#include "hydro/residual.hpp"
#include "solver/stage_cells.hpp"

namespace poise {

/// Where to linearise: about the background, plus horizontal means if there are any.
struct ProbePoint {
  double time = 0;
  /// For each field of Layout, one value per layer; or empty. Vectors are taken as zero.
  std::vector<double> means;

  /// The horizontal means of a state. Called on all ranks.
  static ProbePoint mean_of(const Domain& domain, In state, double time);
};

/// All functions are called on all ranks. They replace the state that the residual has loaded.
class Linearization final : public Jacobian {
 public:
  Linearization(Residual& residual, const StageCells& cells, const ProbePoint& point);

  [[nodiscard]] const StageGrid& stage() const override { return *cells_; }
  [[nodiscard]] std::vector<Coupling>& stencil() override;
  [[nodiscard]] std::vector<Coupling> section(std::span<const int> axes, int start) override;
  [[nodiscard]] bool significant(int row, int column, double entry,
                                 double sound_crossing) const override;

  /// `response = J seed`, for a seed of order one, by central differences: two residuals.
  /// Both are laid out by `WaveVariables::layout`.
  void apply(In seed, Out response);

 private:
  void evaluate(In seed, double size, Out rates);

  void keep_significant(std::vector<Coupling>& terms);
  [[nodiscard]] const Equilibrium& model() const { return variables_->model(); }

  Residual* residual_;
  const StageCells* cells_;
  const WaveVariables* variables_;
  double time_;
  std::vector<double> base_;
  std::vector<double> forward_;
  std::vector<double> backward_;
  double size_ = 0;
  bool copies_at_poles_ = false;
  std::optional<std::vector<Coupling>> stencil_;
  /// The section of an axisymmetric grid, which takes as long to probe as a stencil.
  std::optional<std::vector<Coupling>> meridian_;
};

}  // namespace poise
