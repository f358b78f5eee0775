#include "column.hpp"

#include <algorithm>
#include <numbers>

namespace magnetic {
namespace {

constexpr int lanes = poise::simd_lanes;

/// The diagonal of the L-stable Runge-Kutta method of two stages and second order.
constexpr double diagonal = 1 - 1 / std::numbers::sqrt2;

template <class Value>
std::array<double, lanes> by_lane(const Value& value) {
  std::array<double, lanes> found{};
#pragma omp simd
  for (int n = 0; n < lanes; ++n) {
    found[n] = value(n);
  }
  return found;
}

std::array<double, lanes> all(double value) {
  return by_lane([value](int /*n*/) { return value; });
}

}  // namespace

Column::Column(const Shape& shape, Part part)
    : shape_(&shape),
      part_(part),
      points_(part == Part::toroidal ? shape.axes[0].cells : shape.axes[0].faces()) {
  const Axis& up = shape.axes[0];
  const auto step = [&](int direction, int half) { return shape.mean_factor(direction, 0, half); };
  for (int cell = -1; cell <= up.cells; ++cell) {
    const int half = 2 * cell + 1;
    stiffness_.push_back(step(0, half) > 0 ? step(2, half) / (step(0, half) * step(1, half)) : 0);
  }
  // Only a ring's own mean has a current through the centre.
  const auto fixed = [&](int half) {
    return up.is(End::conductor, half) ||
           (up.is(End::pole, half) && (shape.solid || part != Part::level));
  };
  for (int half = 0; half < 2 * up.faces(); half += 2) {
    resistance_.push_back(fixed(half) ? 0 : step(1, half) / (step(0, half) * step(2, half)));
  }
  free_ = {0, points_};
  if (part != Part::toroidal) {
    free_ = {fixed(0) ? 1 : 0, points_ - (fixed(2 * up.cells) ? 1 : 0)};
    // A constant potential has no field.
    free_[0] += part == Part::level && free_[1] - free_[0] == points_ ? 1 : 0;
  }
  for (int point = -1; point <= points_; ++point) {
    const int own = (point + points_) % points_;
    places_.push_back(up.periodic()  ? std::min(2 * own, 2 * (points_ - own) - 1)
                      : own == point ? point
                                     : -1);
  }
  for (int point = 0; point < points_; ++point) {
    const int half = 2 * point + (part == Part::toroidal ? 1 : 0);
    depth_.push_back(step(0, half) / (step(1, half) * step(2, half)));
  }
  allowed_.resize(points_);
  work_.fill(allowed_);
}

double Column::outside(int end, double wave) const {
  if (shape_->axes[0].ends[end] != End::insulator || !(wave > 0)) {
    return 0;
  }
  if (!shape_->round || !shape_->solid) {
    return 1 / std::sqrt(wave);
  }
  const double degree = std::sqrt(wave + 0.25) - 0.5;
  return 1 / (shape_->height(2 * end * shape_->axes[0].cells) * (degree + end));
}

void Column::Band::clear(int points, int before) {
  width = before;
  entries.assign(std::size_t{1} * points * (width + 1), Lanes{});
}

template <std::size_t Count>
void Column::add_square(Band& band, const Lanes& weight,
                        const std::array<Term, Count>& terms) const {
  for (const Term& one : terms) {
    for (const Term& other : terms) {
      const int row = places_[one.point + 1];
      if (const int column = places_[other.point + 1]; column >= 0 && column <= row) {
        Lanes& entry = band(row, row - column);
        entry =
            by_lane([&](int n) { return entry[n] + weight[n] * one.factor[n] * other.factor[n]; });
      }
    }
  }
}

void Column::assemble_poloidal(const Lanes& waves, double spread) {
  for (int cell = 0; cell < shape_->axes[0].cells; ++cell) {
    add_square<2>(energy_, all(stiffness(cell)), {{{cell, all(-1)}, {cell + 1, all(1)}}});
  }
  for (int face = 0; face < points_; ++face) {
    Lanes own = by_lane([&](int n) { return waves[n] * depth_[face]; });
    for (int n = 0; n < lanes && (face == 0 || face + 1 == points_); ++n) {
      own[n] += waves[n] * outside(face == 0 ? 0 : 1, waves[n]);
    }
    add_square<1>(energy_, own, {{{face, all(1)}}});
    if (spread > 0) {
      const double below = stiffness(face - 1);
      const double above = stiffness(face);
      add_square<3>(matrix_, all(spread * resistance_[face]),
                    {{{face - 1, all(-below)},
                      {face, by_lane([&](int n) { return own[n] + below + above; })},
                      {face + 1, all(-above)}}});
    }
  }
}

void Column::assemble_toroidal(const Lanes& waves, double spread) {
  for (int cell = 0; cell < points_; ++cell) {
    add_square<1>(energy_, all(stiffness(cell)), {{{cell, all(1)}}});
    add_square<1>(matrix_, by_lane([&](int n) { return spread * waves[n] * depth_[cell]; }),
                  {{{cell, all(stiffness(cell))}}});
  }
  for (int face = 0; face < std::ssize(resistance_); ++face) {
    add_square<2>(matrix_, all(spread * resistance_[face]),
                  {{{face - 1, all(-stiffness(face - 1))}, {face, all(stiffness(face))}}});
  }
}

void Column::multiply(const std::vector<Lanes>& x, std::vector<Lanes>& product) {
  for (int row = 0; row < points_; ++row) {
    product[row] = by_lane([&](int n) { return energy_(row, 0)[n] * x[row][n]; });
    for (int back = 1; back <= std::min(energy_.width, row); ++back) {
      const Lanes& entry = energy_(row, back);
      const int column = row - back;
      product[row] = by_lane([&](int n) { return product[row][n] + entry[n] * x[column][n]; });
      product[column] = by_lane([&](int n) { return product[column][n] + entry[n] * x[row][n]; });
    }
  }
}

/// Adds K, and leaves L and the inverse of the diagonal, of L diag L^T. That is zero at points that
/// may not change, which takes them out of the system.
void Column::factor() {
  for (int row = 0; row < points_; ++row) {
    const int before = std::min(matrix_.width, row);
    std::array<Lanes, 5> scaled{};
    for (int back = before; back >= 0; --back) {
      Lanes sum = matrix_(row, back);
      if (back <= energy_.width) {
        sum = by_lane([&](int n) { return sum[n] + energy_(row, back)[n]; });
      }
      for (int further = back + 1; further <= before; ++further) {
        const Lanes& other = matrix_(row - back, further - back);
        sum = by_lane([&](int n) { return sum[n] - scaled[further][n] * other[n]; });
      }
      scaled[back] = sum;
      matrix_(row, back) = back > 0
                               ? by_lane([&](int n) { return sum[n] * matrix_(row - back, 0)[n]; })
                               : by_lane([&](int n) {
                                   return allowed_[row][n] / (sum[n] + (1 - allowed_[row][n]));
                                 });
    }
  }
}

void Column::substitute(std::vector<Lanes>& x) {
  for (int row = 0; row < points_; ++row) {
    for (int back = 1; back <= std::min(matrix_.width, row); ++back) {
      x[row] = by_lane([&](int n) { return x[row][n] - matrix_(row, back)[n] * x[row - back][n]; });
    }
  }
  for (int row = points_ - 1; row >= 0; --row) {
    Lanes sum = by_lane([&](int n) { return x[row][n] * matrix_(row, 0)[n]; });
    for (int back = 1; back <= matrix_.width && row + back < points_; ++back) {
      sum =
          by_lane([&](int n) { return sum[n] - matrix_(row + back, back)[n] * x[row + back][n]; });
    }
    x[row] = sum;
  }
}

void Column::solve_together(std::span<const Line> lines, double spread, bool weighed) {
  const auto line = [&](int n) -> const Line& {
    return lines[std::min<std::size_t>(n, lines.size() - 1)];
  };
  auto& first = work_[0];
  auto& second = work_[1];
  Lanes waves{};
  Lanes lowest{};
  for (int n = 0; n < lanes; ++n) {
    waves[n] = line(n).wave;
    lowest[n] = std::max(line(n).first, free_[0]);
    const In values = line(n).values;
    for (int point = 0; point < points_; ++point) {
      (weighed ? first : second)[places_[point + 1]][n] = values[point];
    }
  }
  for (int point = 0; point < points_; ++point) {
    allowed_[places_[point + 1]] =
        by_lane([&](int n) { return point >= lowest[n] && point < free_[1] ? 1.0 : 0.0; });
  }
  part_ == Part::toroidal ? assemble_toroidal(waves, diagonal * spread)
                          : assemble_poloidal(waves, diagonal * spread);
  if (!weighed) {
    multiply(second, first);
  }
  factor();
  substitute(first);
  if (spread > 0) {
    multiply(first, second);
    substitute(second);
    for (int row = 0; row < points_; ++row) {
      first[row] = by_lane(
          [&](int n) { return diagonal * first[row][n] + (1 - diagonal) * second[row][n]; });
    }
  }
  for (int n = 0; n < std::ssize(lines); ++n) {
    const Out values = lines[n].values;
    for (int point = 0; point < points_; ++point) {
      values[point] = first[places_[point + 1]][n];
    }
  }
}

void Column::solve(std::span<const Line> lines, double spread, bool weighed) {
  if (part_ == Part::toroidal && spread == 0 && !weighed) {  // K is diagonal.
    for (const Line& line : lines) {
      std::fill_n(line.values, std::min(line.first, points_), 0.0);
    }
    return;
  }
  const int step = shape_->axes[0].periodic() ? 2 : 1;
  for (std::size_t first = 0; first < lines.size(); first += lanes) {
    energy_.clear(points_, part_ == Part::toroidal ? 0 : step);
    matrix_.clear(points_, part_ != Part::toroidal && spread > 0 ? 2 * step : step);
    poise::with_widest_vectors([&] {
      solve_together(lines.subspan(first, std::min<std::size_t>(lanes, lines.size() - first)),
                     spread, weighed);
    });
  }
}

}  // namespace magnetic
