// Reconstruction: from cell values to the two sides of a face, in index space.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "poise/plugin.hpp"
#include "poise/simd.hpp"

namespace poise {

/// The most cells on either side of a face that a reconstruction may read.
inline constexpr int max_reach = 3;

/// The rows of cells around a row of faces, from left to right. With a reach of n there are 2n,
/// and the faces lie between rows n - 1 and n.
using Stencil = std::array<In, std::size_t{2} * max_reach>;

class Reconstruction : public Plugin {
 public:
  static constexpr const char* kind = "reconstruction";

  /// An override calls this too.
  void declare(Parameters& parameters) override {
    parameters.add("variables", variables_, "Reconstruct density with pressure or with temperature")
        .one_of({"rho_p", "rho_t"});
  }
  [[nodiscard]] bool uses_temperature() const { return variables_ == "rho_t"; }

  /// Cells read on each side of a face, from 1 to `max_reach`.
  [[nodiscard]] virtual int reach() const = 0;

  /// Fills the two sides of `count` faces, which share no memory with the cells. Adding a constant
  /// to all cells must add it to both sides, and zeros must give zeros.
  virtual void reconstruct(int count, const Stencil& cells, Out left, Out right) const = 0;
  /// The same for mass fractions and tracers, which may want a limiter that the flow does not.
  virtual void reconstruct_species(int count, const Stencil& cells, Out left, Out right) const {
    reconstruct(count, cells, left, right);
  }
  /// Whether the species' values on a face always lie between those of the two cells beside it.
  [[nodiscard]] virtual bool bounds_species() const { return false; }
  /// Whether the same holds for what `reconstruct` gives. `poise verify` checks both claims.
  [[nodiscard]] virtual bool bounds_flow() const { return false; }
  /// If `reconstruct` is linear: the left side is the cell beside it plus these times the jumps
  /// from each cell to the next, all but the last. Callers may then do the sums in their own loops.
  [[nodiscard]] virtual std::vector<double> jump_weights() const { return {}; }

 private:
  std::string variables_ = "rho_p";
};

/// A reconstruction from its `jump_weights`, for a stencil of so many cells.
template <int Cells>
class WeightedJumps {
 public:
  using Jumps = std::array<double, Cells - 1>;

  explicit WeightedJumps(std::span<const double> weights) {
    for (int f = 0; f < Cells - 2; ++f) {
      weights_[f] = weights[f];
    }
  }

  /// The two sides, from the cells beside the face.
  [[nodiscard]] std::array<double, 2> sides(double left, double right, const Jumps& jumps) const {
    double rise = weights_[0] * jumps[0];
    double fall = weights_[0] * jumps[Cells - 2];
    for (int f = 1; f < Cells - 2; ++f) {
      rise += weights_[f] * jumps[f];
      fall += weights_[f] * jumps[Cells - 2 - f];
    }
    return {left + rise, right - fall};
  }
  [[nodiscard]] std::array<double, 2> sides(const Stencil& cells, int i) const {
    Jumps jumps{};
    for (int f = 0; f < Cells - 1; ++f) {
      jumps[f] = cells[f + 1][i] - cells[f][i];
    }
    return sides(cells[Cells / 2 - 1][i], cells[Cells / 2][i], jumps);
  }

 private:
  std::array<double, Cells - 2> weights_{};
};

/// The vectorised loop for a reconstruction of reach 2. `edge(behind, here, ahead)` is the value
/// at the face between `here` and `ahead`, as seen from `here`.
template <class Edge>
void reconstruct_edges(int count, const Stencil& cells, Out left, Out right, const Edge& edge) {
  vectorized(count, [&cells, left, right, edge](int i) {
    const double far_left = cells[0][i];
    const double near_left = cells[1][i];
    const double near_right = cells[2][i];
    const double far_right = cells[3][i];
    left[i] = edge(far_left, near_left, near_right);
    right[i] = edge(far_right, near_right, near_left);
  });
}

}  // namespace poise
