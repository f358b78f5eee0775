// Solves (I - a J) x = b in the columns of many horizontal modes at once.
#pragma once

#include <complex>

#include "columns/column_pattern.hpp"

namespace poise {

class ColumnSolver {
 public:
  /// `phases` has each mode's phase advance per cell along the two horizontal axes.
  ColumnSolver(const ColumnJacobian& jacobian, const std::vector<std::array<double, 2>>& phases);

  void factor(double a);
  /// In place, on amplitudes laid out as [level][field][mode].
  void solve(std::complex<double>* amplitudes);

  /// A term of the Jacobian, ready to add to its entry.
  struct Term {
    int entry;
    int wave;  ///< which of the waves, by axis, offset and quarter turns, multiplies it
    double value;
  };

 private:
  /// Modes that are solved together; few enough for their unknowns to stay in cache.
  struct Batch {
    int first;
    int count;
    AlignedDoubles waves;
    AlignedDoubles factors;
  };

  template <class Work>
  void for_each_batch(const Work& work);

  ColumnPattern pattern_;
  int fields_;
  int modes_;
  /// Horizontal components are solved for as i times an amplitude. That makes the matrices real,
  /// and the solve twice as fast, unless a moving background or rotation tells left from right.
  std::vector<char> turned_;
  bool real_ = true;
  std::vector<Term> terms_;
  std::vector<Batch> batches_;
  AlignedDoubles unknowns_;
  std::vector<int> entry_of_column_;
};

}  // namespace poise
