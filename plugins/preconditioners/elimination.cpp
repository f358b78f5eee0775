// Inverts P exactly on any grid, by sparse elimination. That suits 1D and 2D grids, and 3D ones
// that are small or the same all round a periodic axis.
#include <algorithm>
#include <numeric>

#include "direct/exact_solver.hpp"
#include "shell/shell_inverse.hpp"
#include "stencil/neighbours.hpp"
#include "stencil/whole_fields.hpp"

namespace poise {
namespace {

/// Whether a cell's heat acts on no other cell, beside sound.
bool heat_acts_locally(const StageGrid& stage, const StencilMatrix& jacobian) {
  const CellValues sound = in_cells(stage, &StageRow::sound_crossing);
  double reach = 0;
  for (int row = 0; row < stage.count(); ++row) {
    reach = std::max(reach, jacobian.largest_neighbour(row, stage.heat(), sound));
  }
  return stage.ranks.max(reach) < 1e-3;
}

class Factors final : public Inverse {
 public:
  Factors(const StageGrid& stage, StencilMatrix jacobian, std::unique_ptr<ExactSolver> solver)
      : heat_(stage.heat()),
        jacobian_(std::move(jacobian)),
        neighbours_(stage),
        fields_(stage),
        solver_(std::move(solver)) {
    const CellValues sound = in_cells(stage, &StageRow::sound_crossing);
    fastest_sound_ = stage.ranks.max(*std::max_element(sound.begin(), sound.end()));
    heat_acts_locally_ = heat_acts_locally(stage, jacobian_);
    heat_exchange_ = stage.ranks.max(jacobian_.largest_neighbour(heat_, heat_));
  }

  void factor(double a) override {
    StencilMatrix matrix = jacobian_.implicit_step(a, fields_.count());
    std::vector<int> unknowns(fields_.count());
    std::iota(unknowns.begin(), unknowns.end(), 0);
    heat_row_ = heat_column_ = {{}, matrix.cells};
    per_heat_.assign(matrix.cells, 1);
    if (heat_acts_locally_ && a * heat_exchange_ < 0.01) {
      eliminate_heat(matrix);
      std::erase(unknowns, heat_);
    }
    solver_->factor(matrix, unknowns, a * fastest_sound_ < single_precision_courant);
  }

  void apply(const StageVector& vector) override {
    fields_.read(vector);
    std::vector<CellValues>& x = fields_.values;
    neighbours_.subtract(heat_column_, x, x);
    solver_->solve(x);
    neighbours_.subtract(heat_row_, x, x);
    multiply(x[heat_], per_heat_);
    fields_.write(vector);
  }

  /// A factorisation costs as much as dozens of iterations, and this much adds few.
  [[nodiscard]] double tolerated_change() const override { return 0.2; }
  [[nodiscard]] std::string method() const override { return "general"; }

 private:
  /// Unless it is conducted or carried, heat acts only in its own cell, as buoyancy. It can then
  /// be eliminated without widening the stencil, which nearly halves the factors in 2D.
  void eliminate_heat(StencilMatrix& matrix) {
    const StencilMatrix effects =
        matrix.take([&](int /*row*/, int column) { return column == heat_; });
    heat_row_ = matrix.take([&](int row, int /*column*/) { return row == heat_; });
    per_heat_ = reciprocal(effects.row_sum(heat_, heat_));
    for (const StencilMatrix::Term& effect : effects.terms) {
      if (effect.row != heat_) {
        add_product(heat_column_.at(effect.row, heat_, no_offset), 1, effect.values, per_heat_);
      }
    }
    for (const StencilMatrix::Term& effect : heat_column_.terms) {
      for (const StencilMatrix::Term& cause : heat_row_.terms) {
        add_product(matrix.at(effect.row, cause.column, cause.offset), -1, effect.values,
                    cause.values);
      }
    }
  }

  int heat_;
  StencilMatrix jacobian_;
  Neighbours neighbours_;
  WholeFields fields_;
  double fastest_sound_ = 0;  ///< 1/s
  double heat_exchange_ = 0;  ///< 1/s, between cells
  bool heat_acts_locally_ = false;
  /// If heat is eliminated: P's row and column for it, the latter over the diagonal, and one over
  /// the diagonal.
  StencilMatrix heat_row_;
  StencilMatrix heat_column_;
  CellValues per_heat_;
  std::unique_ptr<ExactSolver> solver_;
};

class Elimination : public Preconditioner {
 public:
  void configure(const Host& host) override { host_ = &host; }

  [[nodiscard]] int merit() const override { return 20; }

  /// It declines if the factors would take too much memory or time.
  [[nodiscard]] std::unique_ptr<Inverse> build(Jacobian& jacobian, bool chosen) const override {
    const StageGrid& stage = jacobian.stage();
    if (chosen && obstacle_to_shell(stage).empty()) {
      if (auto by_modes = make_shell_inverse(jacobian, Separation::never, *host_)) {
        return by_modes;
      }
    }
    StencilMatrix matrix{std::move(jacobian.stencil()), stage.lattice.count()};
    const bool keeps_heat =
        stage.background_moves || stage.diffuses || !heat_acts_locally(stage, matrix);
    auto solver = make_exact_solver(stage, matrix, stage.count() - (keeps_heat ? 0 : 1));
    if (!solver) {
      jacobian.stencil() = std::move(matrix.terms);
      return nullptr;
    }
    return std::make_unique<Factors>(stage, std::move(matrix), std::move(solver));
  }

 private:
  const Host* host_ = nullptr;
};

}  // namespace
}  // namespace poise

POISE_PLUGIN(poise::Elimination, "elimination",
             "Exact sparse factors, on any grid where they are affordable")
