// Truncated power series in the four deviations from a thermodynamic reference state.
#pragma once

#include <array>
#include <cstddef>

namespace poise::expansion {

/// The variables are the relative deviation x of number density, a thermal deviation y, and a and b
/// for ions and electrons. A series is cubic in x and y, and quadratic where a or b enters.
class Series {
 public:
  enum Term : std::size_t {
    one,
    x,
    y,
    xx,
    xy,
    yy,
    xxx,
    xxy,
    xyy,
    yyy,
    a,
    b,
    ax,
    ay,
    bx,
    by,
    aa,
    ab,
    bb,
    terms
  };

  Series() = default;
  explicit Series(Term term) { values_[term] = 1; }

  double& operator[](std::size_t term) { return values_[term]; }
  double operator[](std::size_t term) const { return values_[term]; }

  friend Series operator+(Series left, const Series& right) {
    for (std::size_t term = 0; term < terms; ++term) {
      left[term] += right[term];
    }
    return left;
  }
  friend Series operator*(double factor, Series series) {
    for (double& value : series.values_) {
      value *= factor;
    }
    return series;
  }
  friend Series operator-(const Series& left, const Series& right) { return left + -1 * right; }
  friend Series operator*(const Series& left, const Series& right);

  /// This series with `inner`, which has no constant term, in place of y.
  [[nodiscard]] Series substitute(const Series& inner) const;
  /// y as a series in which this one's value takes the place of y.
  [[nodiscard]] Series invert() const;

 private:
  std::array<double, terms> values_{};
};

}  // namespace poise::expansion
