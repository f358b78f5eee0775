#include "schur/pressure_projection.hpp"

namespace poise {
namespace {

constexpr int pressure = Unknown::pressure;

/// A pressure that is proportional to the density exerts no force on adiabatic gas. In
/// the unknowns, that is one over the sound speed squared.
CellValues balanced_pressure(const StageGrid& stage) {
  CellValues slowness = in_cells(stage, &StageRow::density);
  multiply(slowness, reciprocal(in_cells(stage, &StageRow::momentum)));
  multiply(slowness, slowness);
  return slowness;
}

}  // namespace

CellValues cell_masses(const StageGrid& stage) {
  CellValues masses = in_cells(stage, &StageRow::density);
  multiply(masses, in_cells(stage, &StageRow::volume));
  const double largest = stage.ranks.max(*std::max_element(masses.begin(), masses.end()));
  for (double& mass : masses) {
    mass /= largest;
  }
  return masses;
}

PressureProjection::PressureProjection(const StageGrid& stage, Neighbours& neighbours,
                                       StencilMatrix matrix, double a)
    : stage_(&stage),
      neighbours_(&neighbours),
      fields_(stage.count()),
      lumped_inverse_{{}, matrix.cells},
      gradient_{{}, matrix.cells},
      work_(fields_, CellValues(matrix.cells)) {
  invert_lumped(
      matrix.take([](int row, int column) { return row != pressure && column != pressure; }));
  divergence_ = matrix.take([](int /*row*/, int column) { return column != pressure; });
  for (const StencilMatrix::Term& force :
       matrix.take([](int row, int) { return row != pressure; }).terms) {
    for (const StencilMatrix::Term& inverse : lumped_inverse_.terms) {
      if (inverse.column == force.row) {
        add_product(gradient_.at(inverse.row, pressure, force.offset), 1, inverse.values,
                    force.values);
      }
    }
  }
  StencilMatrix schur = complement(std::move(matrix));

  const Lattice& block = stage.lattice;
  const Index middle = block.local({block.cells[0] / 2, block.cells[1] / 2, block.cells[2] / 2});
  if (stage.closed && block.owned().contains(middle)) {
    tied_cell_ = block.position(middle);
    schur.at(pressure, pressure, no_offset)[*tied_cell_] *= 2;
  }
  // A flux's pressure diffusion damps checkerboards as the acoustic Courant number, and the
  // gradient acts on everything else as its square.
  const CellValues sound = in_cells(stage, &StageRow::sound_crossing);
  const bool staggered = stage_->ranks.any(a * *std::max_element(sound.begin(), sound.end()) > 700);
  pressure_.emplace(stage, schur,
                    ScalarEquation::Scales{cell_masses(stage), balanced_pressure(stage)},
                    staggered);
}

void PressureProjection::invert_lumped(const StencilMatrix& others) {
  const auto entry = [&](int row, int column) -> CellValues& {
    return lumped_inverse_.at(row, column, no_offset);
  };
  for (int row = 1; row < fields_; ++row) {
    for (int column = 1; column < fields_; ++column) {
      entry(row, column) = others.row_sum(row, column);
    }
  }
  // Gauss-Jordan. The pivots are about 1 for the momenta, and 1 + (a N)^2 for the heat.
  for (int k = 1; k < fields_; ++k) {
    const CellValues inverse = reciprocal(std::exchange(entry(k, k), CellValues(others.cells, 1)));
    for (int column = 1; column < fields_; ++column) {
      multiply(entry(k, column), inverse);
    }
    for (int row = 1; row < fields_; ++row) {
      if (row != k) {
        const CellValues weight = std::exchange(entry(row, k), CellValues(others.cells));
        for (int column = 1; column < fields_; ++column) {
          add_product(entry(row, column), -1, weight, entry(k, column));
        }
      }
    }
  }
  std::erase_if(lumped_inverse_.terms, [&](const StencilMatrix::Term& term) {
    return !stage_->ranks.any(std::any_of(term.values.begin(), term.values.end(),
                                          [](double value) { return value != 0; }));
  });
}

StencilMatrix PressureProjection::complement(StencilMatrix pressure_block) {
  for (const StencilMatrix::Term& second : gradient_.terms) {
    neighbours_->load(second.values);
    for (const StencilMatrix::Term& first : divergence_.terms) {
      if (first.column == second.row) {
        neighbours_->add(
            pressure_block.at(pressure, pressure, shifted(first.offset, second.offset)), -1, first);
      }
    }
  }
  return pressure_block;
}

void PressureProjection::solve(std::vector<CellValues>& x, double tolerance) {
  for (int field = 1; field < fields_; ++field) {
    std::swap(x[field], work_[field]);
    std::fill(x[field].begin(), x[field].end(), 0.0);
  }
  for (const StencilMatrix::Term& term : lumped_inverse_.terms) {
    add_product(x[term.row], 1, term.values, work_[term.column]);
  }
  neighbours_->subtract(divergence_, x, x);
  pressure_->solve(x[pressure], tolerance);
  neighbours_->subtract(gradient_, x, x);
}

std::vector<CellValues> PressureProjection::compression() {
  std::vector<CellValues> x(fields_, CellValues(gradient_.cells));
  if (tied_cell_) {
    x[pressure][*tied_cell_] = 1;
  }
  solve(x, 1e-6);
  return x;
}

}  // namespace poise
