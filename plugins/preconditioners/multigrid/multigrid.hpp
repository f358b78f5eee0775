// Solves a scalar elliptic equation by GMRES around MueLu's smoothed-aggregation multigrid.
// MueLu's headers are not valid C++20, so this interface keeps to C++17.
// It is a library of its own, with a MakeMultigrid called `poise_make_multigrid`, and is loaded
// when it is needed: MueLu brings in forty more, which would double the time that every command
// takes to start.
#pragma once

#include <array>
#include <memory>
#include <vector>

namespace poise {

/// One rank's rows of a matrix, with global column numbers. Repeated entries add up.
struct SparseRows {
  std::vector<long long> numbers;
  std::vector<std::size_t> starts{0};
  std::vector<long long> columns;
  std::vector<double> values;
  /// If given, rows are aggregated with those that lie near them, whatever the entries are.
  std::vector<std::array<double, 3>> positions;
};

/// All functions are called on all ranks.
class Multigrid {
 public:
  virtual ~Multigrid() = default;

  /// Replaces a right side, in the order of the rows, by the solution. `tolerance` is relative,
  /// and bounds the error as one cycle estimates it. NaN gives NaN.
  virtual void solve(std::vector<double>& values, double tolerance) = 0;
};

/// Columns are multiplied by their scales, which are in the order of the rows. `ranks` is
/// `Ranks::mpi_handle`.
using MakeMultigrid = std::unique_ptr<Multigrid> (*)(int ranks, SparseRows rows,
                                                     const std::vector<double>& column_scales);

}  // namespace poise
