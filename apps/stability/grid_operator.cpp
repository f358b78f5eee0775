#include "stability/grid_operator.hpp"

#include <numbers>

#include "shell/shell_inverse.hpp"
#include "stability/noise.hpp"

namespace poise {
namespace {

/// The square of the heat's share in the wave energy is over this: N^2 c^2/g^2.
double stability_of(const Model& model, const Index& cell) {
  const ReferenceValues<In>& row = model.reference(cell).values;
  const int i = cell[0];
  if (row.enthalpy_slope[i] > 0) {
    return row.enthalpy_slope[i] * row.gruneisen[i];
  }
  const Vec3 gravity = vector_at(model.gravity(cell), i);
  const double stability = std::abs(model.balance(cell).buoyancy_frequency_squared[i]) *
                           row.gamma1[i] * row.pressure[i] /
                           (row.density[i] * dot(gravity, gravity));
  // Any scale leaves the eigenvalues alone; an extreme one would only hide some modes at first.
  return std::isfinite(stability) ? std::max(stability, 1e-4) : 1;
}

}  // namespace

GridOperator::GridOperator(const Model& model, bool by_azimuth)
    : model_(&model),
      residual_(model),
      cells_(model),
      linearization_(residual_, cells_, {}),
      work_(cells_.count(), CellValues(model.block.count())) {
  // LAPACK takes about a minute for so much.
  constexpr double most_work = 1.2e10;
  const Index& cells = model.block.cells;
  const double work = std::pow(cells_.count() * cells[0] * cells[1], 3) * (0.5 * cells[2] + 1);
  if (by_azimuth && work <= most_work && obstacle_to_shell(cells_).empty() &&
      !meridian_.emplace(linearization_).repeats) {
    meridian_.reset();
  }
  if (!meridian_) {
    jacobian_ = {std::move(linearization_.stencil()), model.block.count()};
  }
  find_unknowns(meridian_ ? meridian_->matrix : jacobian_);
}

void GridOperator::find_unknowns(StencilMatrix& jacobian) {
  const Model& model = *model_;
  const int heat = model.layout.heat();
  double largest = 0;
  for (const StencilMatrix::Term& term : jacobian.terms) {
    for (const double value : term.values) {
      largest = std::max(largest, finite_size(value));
    }
  }
  noise_ = growth_noise(largest, !residual_.rounds_background());
  std::vector<bool> heated(jacobian.cells);
  for (StencilMatrix::Term& term : jacobian.terms) {
    for (std::size_t cell = 0; term.row == heat && cell < jacobian.cells; ++cell) {
      term.values[cell] = is_rounded_heat(term.values[cell], largest) ? 0 : term.values[cell];
      heated[cell] = heated[cell] || term.values[cell] != 0;
    }
  }
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const std::size_t at = model.block.position(cell);
    const double energy = model.mesh.cells(cell).volume[i] * model.reference(cell)->gamma1[i] *
                          model.reference(cell)->pressure[i];
    for (int field = 0; field < std::ssize(work_); ++field) {
      if (field != heat || heated[at % jacobian.cells]) {
        unknowns_.push_back(
            {field, at, std::sqrt(field == heat ? energy / stability_of(model, cell) : energy)});
      }
    }
  });
}

void GridOperator::add(const StencilMatrix& terms, Complex factor, SquareMatrix& result) const {
  const Block& block = model_->block;
  std::vector<std::vector<int>> numbers(work_.size(), std::vector<int>(block.count(), -1));
  for (int n = 0; n < result.size; ++n) {
    numbers[unknowns_[n].field][unknowns_[n].cell] = n;
  }
  for (const StencilMatrix::Term& term : terms.terms) {
    block.owned().for_each([&](const Index& cell) {
      const std::optional<Index> other = block.neighbour(cell, term.offset);
      const int row = numbers[term.row][block.position(cell)];
      const int column = other ? numbers[term.column][block.position(*other)] : -1;
      if (row >= 0 && column >= 0) {
        result(row, column) += factor * (term.values[block.position(cell)] * unknowns_[row].scale /
                                         unknowns_[column].scale);
      }
    });
  }
}

SquareMatrix GridOperator::matrix() const {
  SquareMatrix result(size());
  add(jacobian_, 1, result);
  return result;
}

SquareMatrix GridOperator::matrix(int m) const {
  SquareMatrix result(size() / model_->block.cells[azimuth]);
  const std::array<StencilMatrix, 2> parts = meridian_.value().mode(m);
  add(parts[0], 1, result);
  add(parts[1], {0, 1}, result);
  return result;
}

std::vector<Complex> GridOperator::all_round(int m, std::span<const Complex> x) const {
  const OddFields odd = odd_along(cells_, azimuth);
  const int length = model_->block.cells[azimuth];
  std::vector<Complex> whole;
  for (int k = 0; k < length; ++k) {
    for (std::size_t n = 0; n < x.size(); ++n) {
      const double turns = 1.0 * m * k / length + (odd[unknowns_[n].field] != 0 ? 0.25 : 0);
      whole.push_back(x[n] * std::polar(1.0, 2 * std::numbers::pi * turns));
    }
  }
  return whole;
}

void GridOperator::set_step(double dt) {
  std::vector<int> fields(work_.size());
  std::iota(fields.begin(), fields.end(), 0);
  solver_ = make_exact_solver(cells_, jacobian_, static_cast<int>(fields.size()));
  if (!solver_) {
    throw InputError(
        "grid.cells: this grid's modes do not separate, and it is too large to be factored. "
        "False modes live on the scale of a cell, so fewer cells show them as well; a 3D cubed "
        "sphere can have about 16 along each axis.");
  }
  solver_->factor(jacobian_.implicit_step(dt / 2, static_cast<int>(fields.size())), fields, false);
}

void GridOperator::step(std::span<double> x) {
  std::ranges::fill(work_[model_->layout.heat()], 0.0);
  for (int n = 0; n < size(); ++n) {
    work_[unknowns_[n].field][unknowns_[n].cell] = x[n] / unknowns_[n].scale;
  }
  solver_->solve(work_);
  for (int n = 0; n < size(); ++n) {
    x[n] = 2 * work_[unknowns_[n].field][unknowns_[n].cell] * unknowns_[n].scale - x[n];
  }
}

std::vector<Complex> GridOperator::field(std::span<const Complex> x, int field) const {
  std::vector<Complex> values(model_->block.count());
  for (int n = 0; n < size(); ++n) {
    if (unknowns_[n].field == field) {
      values[unknowns_[n].cell] = x[n] / unknowns_[n].scale;
    }
  }
  return values;
}

}  // namespace poise
