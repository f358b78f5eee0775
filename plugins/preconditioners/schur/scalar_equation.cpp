#include "schur/scalar_equation.hpp"

#include <algorithm>
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <filesystem>

namespace poise {
namespace {

/// Cells of like parity along every axis form a lattice of their own, far from the others. Each
/// then has its own coarse grids, which together can represent any smooth checkerboard.
std::array<double, 3> among_like_cells(const Lattice& lattice, const Index& cell) {
  const double far = 100.0 * *std::max_element(lattice.cells.begin(), lattice.cells.end());
  return {cell[0] + cell[0] % 2 * far, cell[1] + cell[1] % 2 * far, cell[2] + cell[2] % 2 * far};
}

SparseRows rows_of(const StageGrid& stage, const StencilMatrix& matrix,
                   const CellValues& row_scales, bool staggered) {
  const Lattice& lattice = stage.lattice;
  SparseRows rows;
  lattice.owned().for_each([&](const Index& local) {
    const Index cell = lattice.global(local);
    const std::size_t at = lattice.position(local);
    for (const StencilMatrix::Term& term : matrix.terms) {
      const std::optional<Index> target = lattice.neighbour(cell, term.offset);
      if (target && term.values[at] != 0) {
        rows.columns.push_back(lattice.number(*target));
        rows.values.push_back(row_scales[at] * term.values[at]);
      }
    }
    rows.numbers.push_back(lattice.number(cell));
    rows.starts.push_back(rows.values.size());
    if (staggered) {
      rows.positions.push_back(among_like_cells(lattice, cell));
    }
  });
  return rows;
}

/// The library lies above the plugins' folder.
MakeMultigrid load_multigrid() {
  static const boost::dll::shared_library library(
      std::filesystem::canonical(boost::dll::this_line_location()).parent_path().parent_path() /
      "multigrid.so");
  return library.get<const MakeMultigrid>("poise_make_multigrid");
}

}  // namespace

ScalarEquation::ScalarEquation(const StageGrid& stage, const StencilMatrix& matrix, Scales scales,
                               bool staggered)
    : scales_(std::move(scales)),
      multigrid_(load_multigrid()(stage.ranks.mpi_handle(),
                                  rows_of(stage, matrix, scales_.rows, staggered),
                                  scales_.columns)) {}

void ScalarEquation::solve(CellValues& values, double tolerance) {
  multiply(values, scales_.rows);
  multigrid_->solve(values, tolerance);
  multiply(values, scales_.columns);
}

}  // namespace poise
