// On a separable grid, horizontal Fourier modes do not mix, and P is inverted exactly by one
// banded solve for each.
#include "fft/column_solver.hpp"
#include "fft/horizontal_transform.hpp"

namespace poise {
namespace {

std::vector<std::array<double, 2>> phases_of(const HorizontalTransform& transform) {
  std::vector<std::array<double, 2>> phases(transform.modes());
  for (int mode = 0; mode < transform.modes(); ++mode) {
    phases[mode] = transform.phases(mode);
  }
  return phases;
}

class ByColumns final : public Inverse {
 public:
  ByColumns(const StageGrid& stage, const ColumnJacobian& jacobian)
      : transform_(stage, jacobian), columns_(jacobian, phases_of(transform_)) {}

  void factor(double a) override { columns_.factor(a); }
  void apply(const StageVector& vector) override {
    columns_.solve(transform_.forward(vector));
    transform_.backward(vector);
  }

 private:
  HorizontalTransform transform_;
  ColumnSolver columns_;
};

class FftPreconditioner : public Preconditioner {
 public:
  [[nodiscard]] int merit() const override { return 40; }
  [[nodiscard]] std::string obstacle(const StageGrid& stage) const override {
    return obstacle_to_separation(stage);
  }
  [[nodiscard]] std::unique_ptr<Inverse> build(Jacobian& jacobian, bool /*chosen*/) const override {
    return std::make_unique<ByColumns>(jacobian.stage(), ColumnJacobian(jacobian));
  }
};

}  // namespace
}  // namespace poise

POISE_PLUGIN(poise::FftPreconditioner, "fft",
             "Exact by Fourier modes, on a grid that repeats across gravity")
