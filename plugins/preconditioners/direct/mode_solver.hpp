// Eliminates one Fourier mode of a stencil; see stencil/fourier.hpp.
#pragma once

#include <algorithm>

#include "direct/multifrontal.hpp"
#include "stencil/fourier.hpp"

namespace poise {

class ModeSolver {
 public:
  /// The arguments are those of Multifrontal, and the number of fields.
  ModeSolver(Dissection dissection, const Ranks* ranks, int count)
      : solver_(std::move(dissection), ranks), count_(count) {}

  /// As ExactSolver::factor. Without an `imaginary` part, the factors are a quarter of the size.
  void factor(const StencilMatrix& real, const StencilMatrix* imaginary, std::vector<int> fields,
              bool single) {
    real_ = imaginary == nullptr;
    for (std::size_t n = 0, given = fields.size(); n < given && !real_; ++n) {
      fields.push_back(fields[n] + count_);
    }
    solver_.factor(real_ ? real : as_real(real, *imaginary, count_), fields, single);
  }
  /// In place, on the real parts of all fields and then the imaginary ones.
  void solve(std::vector<CellValues>& parts) {
    solver_.solve(parts);
    if (real_) {  // The imaginary parts obey the same equations.
      std::rotate(parts.begin(), parts.begin() + count_, parts.end());
      solver_.solve(parts);
      std::rotate(parts.begin(), parts.begin() + count_, parts.end());
    }
  }

 private:
  Multifrontal solver_;
  int count_;
  bool real_ = true;
};

}  // namespace poise
