// One horizontal wave of the field along the vertical: its energy K and its dissipation D are
// banded quadratic forms, and it diffuses as K x' = -eta D x.
#pragma once

#include "mesh.hpp"

namespace magnetic {

/// The vertical flux, through faces; the vertical part of the vector potential, in cells; or its
/// horizontal part, on faces, of a field that is the same all along a layer.
enum class Part { poloidal, toroidal, level };

class Column {
 public:
  struct Line {
    Out values;
    double wave;  ///< the eigenvalue of the horizontal Laplacian, at unit radius
    int first;    ///< the lowest point that may change
  };

  /// The shape must outlive it.
  Column(const Shape& shape, Part part);

  /// In place of a change of each line: the nearest one that is allowed, by the energy. If that
  /// change came about evenly, this is what is left of it after the time `spread`/eta. With
  /// `weighed`, the lines come already multiplied by K.
  void solve(std::span<const Line> lines, double spread, bool weighed);

  /// The potential of the field beyond an insulator, for a unit of flux through it.
  [[nodiscard]] double outside(int end, double wave) const;
  /// A cell's horizontal field has this times the square of its flux as twice its energy.
  [[nodiscard]] double stiffness(int cell) const { return stiffness_[cell + 1]; }

 private:
  using Lanes = std::array<double, poise::simd_lanes>;
  /// Symmetric, with a line in each lane: by point, the diagonal and then the entries before it.
  struct Band {
    int width = 0;
    std::vector<Lanes> entries;

    void clear(int points, int before);
    [[nodiscard]] Lanes& operator()(int point, int back) {
      return entries[point * (width + 1) + back];
    }
  };
  struct Term {
    int point;
    Lanes factor;
  };

  /// Adds a weight times the square of a sum. Points beyond the walls count as zero.
  template <std::size_t Count>
  void add_square(Band& band, const Lanes& weight, const std::array<Term, Count>& terms) const;
  void assemble_poloidal(const Lanes& waves, double spread);
  void assemble_toroidal(const Lanes& waves, double spread);
  void multiply(const std::vector<Lanes>& x, std::vector<Lanes>& product);
  void factor();
  void substitute(std::vector<Lanes>& x);
  void solve_together(std::span<const Line> lines, double spread, bool weighed);

  const Shape* shape_;
  Part part_;
  int points_;
  std::array<int, 2> free_{};  ///< the first point that may change, and the one after the last
  /// Where each point stands, from -1 on. Round a period they are dealt from both ends, to keep the
  /// band narrow.
  std::vector<int> places_;
  std::vector<double> stiffness_;   ///< by cell, from -1 on
  std::vector<double> resistance_;  ///< of the horizontal edges, by face
  std::vector<double> depth_;       ///< by point: its extent over its layer's area
  Band energy_;
  Band matrix_;
  std::vector<Lanes> allowed_;
  std::array<std::vector<Lanes>, 2> work_;
};

}  // namespace magnetic
