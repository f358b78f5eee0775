#include "thermo/expansion_series.hpp"

namespace poise::expansion {
namespace {

/// The powers of x, y, a and b in each term, a hexadecimal digit each, so that they add.
constexpr std::array<unsigned, Series::terms> powers{
    0x0000, 0x1000, 0x0100, 0x2000, 0x1100, 0x0200, 0x3000, 0x2100, 0x1200, 0x0300,
    0x0010, 0x0001, 0x1010, 0x0110, 0x1001, 0x0101, 0x0020, 0x0011, 0x0002};

constexpr std::size_t term_with(unsigned power) {
  std::size_t term = 0;
  while (term < Series::terms && powers[term] != power) {
    ++term;
  }
  return term;
}

/// The term that is the product of two, or `terms` if it is cut off.
constexpr auto products = [] {
  std::array<std::array<std::size_t, Series::terms>, Series::terms> table{};
  for (std::size_t i = 0; i < Series::terms; ++i) {
    for (std::size_t j = 0; j < Series::terms; ++j) {
      table[i][j] = term_with(powers[i] + powers[j]);
    }
  }
  return table;
}();

}  // namespace

Series operator*(const Series& left, const Series& right) {
  Series product;
  for (std::size_t i = 0; i < Series::terms; ++i) {
    for (std::size_t j = 0; left[i] != 0 && j < Series::terms; ++j) {
      if (products[i][j] < Series::terms) {
        product[products[i][j]] += left[i] * right[j];
      }
    }
  }
  return product;
}

Series Series::substitute(const Series& inner) const {
  Series result;
  for (std::size_t power : {yyy, yy, y, one}) {
    result = result * inner;
    for (const std::size_t rest : {one, x, xx, xxx, a, b, ax, bx, aa, ab, bb}) {
      if (products[power][rest] < terms) {
        result[rest] += values_[products[power][rest]];
      }
    }
  }
  return result;
}

Series Series::invert() const {
  Series inverse;
  for (int order = 1; order <= 3; ++order) {
    inverse = inverse + 1 / values_[y] * (Series(y) - substitute(inverse));
  }
  return inverse;
}

}  // namespace poise::expansion
