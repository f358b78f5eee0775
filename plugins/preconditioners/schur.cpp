// For grids too large for exact factors: a pressure equation for sound and buoyancy, and where
// conduction is stiff another for the heat.
#include "schur/pressure_projection.hpp"
#include "stencil/whole_fields.hpp"

namespace poise {
namespace {

constexpr int pressure = Unknown::pressure;

/// Of the inner solves. Their error acts like a change of P, and does not limit the stage's.
constexpr double inner_tolerance = 3e-3;

class Projection final : public Inverse {
 public:
  Projection(const StageGrid& stage, StencilMatrix jacobian)
      : stage_(&stage),
        heat_(stage.heat()),
        jacobian_(std::move(jacobian)),
        neighbours_(stage),
        fields_(stage),
        masses_(cell_masses(stage)),
        heat_exchange_(stage_->ranks.max(jacobian_.largest_neighbour(heat_, heat_))),
        longest_step_(limit_of_lumping()) {}

  void factor(double a) override {
    projection_.reset();
    conduction_.reset();
    StencilMatrix matrix = jacobian_.implicit_step(a, fields_.count());
    heat_sources_ = {{}, matrix.cells};
    std::copy_if(matrix.terms.begin(), matrix.terms.end(), std::back_inserter(heat_sources_.terms),
                 [&](const auto& term) { return term.row == heat_ && term.column != heat_; });
    per_heat_ = reciprocal(matrix.row_sum(heat_, heat_));
    if (a * heat_exchange_ > 0.2) {
      separate_conduction(matrix);
    }
    projection_.emplace(*stage_, neighbours_, std::move(matrix), a);
    if (stage_->closed) {
      compression_ = projection_->compression();
      settle_heat(compression_, CellValues(masses_.size()));
      compression_mass_ = mass(compression_);
    }
  }

  void apply(const StageVector& vector) override {
    fields_.read(vector);
    std::vector<CellValues>& x = fields_.values;
    const double given_mass = mass(x);
    const CellValues given_heat = x[heat_];
    if (conduction_) {  // The density, which is pressure less heat, stays.
      add_scaled(x[pressure], -1, x[heat_]);
      conduction_->solve(x[heat_], inner_tolerance);
      add_scaled(x[pressure], 1, x[heat_]);
    }
    projection_->solve(x, inner_tolerance);
    settle_heat(x, given_heat);
    if (!compression_.empty()) {  // P conserves mass, and that sets the mean pressure.
      const double lack = (given_mass - mass(x)) / compression_mass_;
      for (int field = 0; field < fields_.count(); ++field) {
        add_scaled(x[field], lack, compression_[field]);
      }
    }
    fields_.write(vector);
  }

  [[nodiscard]] double tolerated_change() const override { return 0.1; }
  [[nodiscard]] double longest_step() const override { return longest_step_; }
  [[nodiscard]] std::string method() const override { return "general"; }

 private:
  /// Lumping is wrong for buoyancy on the grid's scale, and leaves out all diffusion but that of
  /// heat.
  [[nodiscard]] double limit_of_lumping() const {
    const double buoyancy =
        std::max(std::ranges::max(in_cells(*stage_, &StageRow::buoyancy_frequency_squared)), 0.0);
    double viscosity = 0;
    for (int field = Unknown::momentum; field < stage_->count(); ++field) {
      viscosity =
          std::max(viscosity, field == heat_ ? 0 : jacobian_.largest_neighbour(field, field));
    }
    // Gravity waves are much harder to get right where gravity crosses the axes at an angle.
    const double radians_per_step = stage_->grid.vertical_axis() ? 50 : 10;
    constexpr double most_diffusion = 3;
    return 1 / stage_->ranks.max(
                   std::max(std::sqrt(buoyancy) / radians_per_step, viscosity / most_diffusion));
  }

  /// Sets up the heat's own equation, and takes conduction out of `matrix`.
  void separate_conduction(StencilMatrix& matrix) {
    StencilMatrix heat_row = matrix.take([&](int row, int /*column*/) { return row == heat_; });
    for (const StencilMatrix::Term& term : heat_row.terms) {
      const bool conducts = term.column == pressure || term.column == heat_;
      add_scaled(matrix.at(conducts ? pressure : heat_, term.column, term.offset),
                 conducts ? -1 : 1, term.values);
    }
    const CellValues ones(matrix.cells, 1);
    add_scaled(matrix.at(pressure, heat_, no_offset), 1, ones);
    matrix.at(heat_, heat_, no_offset) = ones;

    const StencilMatrix diffusion =
        heat_row.take([&](int /*row*/, int column) { return column == heat_; });
    CellValues capacities = in_cells(*stage_, &StageRow::heat);
    multiply(capacities, reciprocal(in_cells(*stage_, &StageRow::density)));
    multiply(capacities, masses_);
    conduction_.emplace(*stage_, diffusion, ScalarEquation::Scales{capacities, ones}, false);
  }

  /// Finds the heat from its own equation, now that the other fields are known.
  void settle_heat(std::vector<CellValues>& x, const CellValues& given_heat) {
    x[heat_] = given_heat;
    neighbours_.subtract(heat_sources_, x, x);
    if (conduction_) {
      conduction_->solve(x[heat_], inner_tolerance);
    } else {
      multiply(x[heat_], per_heat_);
    }
  }

  [[nodiscard]] double mass(const std::vector<CellValues>& x) const {
    double total = 0;
    for (std::size_t i = 0; i < masses_.size(); ++i) {
      total += masses_[i] * (x[pressure][i] - x[heat_][i]);
    }
    return stage_->ranks.sum(total);
  }

  const StageGrid* stage_;
  int heat_;
  StencilMatrix jacobian_;
  Neighbours neighbours_;
  WholeFields fields_;
  CellValues masses_;
  double heat_exchange_;  ///< 1/s, between cells
  double longest_step_;
  std::optional<PressureProjection> projection_;
  std::optional<ScalarEquation> conduction_;
  StencilMatrix heat_sources_;  ///< P's row for the heat, without the heat's column
  CellValues per_heat_;         ///< one over that column, lumped
  std::vector<CellValues> compression_;
  double compression_mass_ = 0;
};

class Schur : public Preconditioner {
 public:
  [[nodiscard]] int merit() const override { return 10; }
  [[nodiscard]] std::string obstacle(const StageGrid& stage) const override {
    return stage.last_modes.empty() ? "" : "it does not know the filter at the poles";
  }
  [[nodiscard]] std::unique_ptr<Inverse> build(Jacobian& jacobian, bool /*chosen*/) const override {
    const StageGrid& stage = jacobian.stage();
    return std::make_unique<Projection>(
        stage, StencilMatrix{std::move(jacobian.stencil()), stage.lattice.count()});
  }
};

}  // namespace
}  // namespace poise

POISE_PLUGIN(poise::Schur, "schur",
             "A pressure equation solved by multigrid, on any grid without poles")
