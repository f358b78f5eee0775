// The LU factors of many columns of one pattern, with a column in each SIMD lane. There is no
// pivoting, as each matrix is the identity plus a nearly skew part.
#pragma once

#include "columns/column_pattern.hpp"
#include "support/packs.hpp"

namespace poise::column_lu {

/// In two halves, since GCC takes a vector that is wider than the registers through memory.
struct Lanes {
  Quad low;
  Quad high;

  double operator[](int lane) const { return lane < 4 ? low[lane] : high[lane - 4]; }
};
static_assert(sizeof(Lanes) == simd_lanes * sizeof(double));

/// Complex numbers across the lanes.
struct Pair {
  Lanes real;
  Lanes imaginary;
};

// Vectors pass by reference here, as their calling convention depends on the instruction set.
// Copies are written out, or GCC would make them in small pieces.
inline void copy(const Lanes& from, Lanes& to) {
  to.low = from.low;
  to.high = from.high;
}
inline void copy(const Pair& from, Pair& to) {
  copy(from.real, to.real);
  copy(from.imaginary, to.imaginary);
}
inline void subtract_product(Lanes& sum, const Lanes& a, const Lanes& b) {
  sum.low -= a.low * b.low;
  sum.high -= a.high * b.high;
}
inline void subtract_product(Pair& sum, const Lanes& a, const Pair& b) {
  subtract_product(sum.real, a, b.real);
  subtract_product(sum.imaginary, a, b.imaginary);
}
inline void subtract_product(Pair& sum, const Pair& a, const Pair& b) {
  sum.real.low -= a.real.low * b.real.low - a.imaginary.low * b.imaginary.low;
  sum.real.high -= a.real.high * b.real.high - a.imaginary.high * b.imaginary.high;
  sum.imaginary.low -= a.real.low * b.imaginary.low + a.imaginary.low * b.real.low;
  sum.imaginary.high -= a.real.high * b.imaginary.high + a.imaginary.high * b.real.high;
}
inline void multiply(Lanes& value, const Lanes& by) {
  value.low *= by.low;
  value.high *= by.high;
}
inline void multiply(Pair& value, const Lanes& by) {
  multiply(value.real, by);
  multiply(value.imaginary, by);
}
inline void multiply(Pair& value, const Pair& by) {
  const auto half = [](Quad& real, Quad& imaginary, const Quad& by_real, const Quad& by_imaginary) {
    const Quad old = real;
    real = old * by_real - imaginary * by_imaginary;
    imaginary = old * by_imaginary + imaginary * by_real;
  };
  half(value.real.low, value.imaginary.low, by.real.low, by.imaginary.low);
  half(value.real.high, value.imaginary.high, by.real.high, by.imaginary.high);
}
inline void invert(Lanes& value) {
  value.low = 1 / value.low;
  value.high = 1 / value.high;
}
inline void invert(Pair& value) {
  const auto half = [](Quad& real, Quad& imaginary) {
    const Quad scale = 1 / (real * real + imaginary * imaginary);
    real *= scale;
    imaginary *= -scale;
  };
  half(value.real.low, value.imaginary.low);
  half(value.real.high, value.imaginary.high);
}
inline void add_one(Lanes& value) {
  value.low += 1;
  value.high += 1;
}
inline void add_one(Pair& value) { add_one(value.real); }

/// `chunks` vectors for each entry of the pattern.
template <class Entry>
struct Factors {
  const ColumnPattern& pattern;
  Entry* entries;
  std::ptrdiff_t chunks;

  Entry* operator[](int entry) const { return entries + entry * chunks; }
};

/// Factors the identity plus a matrix. `fill(entry)` sets that matrix's entries, row after row.
/// `entry_of_column` is room for one number a row.
template <class Entry, class Fill>
void decompose(Factors<Entry> factors, int* entry_of_column, const Fill& fill) {
  const ColumnPattern& pattern = factors.pattern;
  const std::ptrdiff_t chunks = factors.chunks;
  for (const ColumnPattern::Row& row : pattern.rows) {
    for (const auto& [first, last] : {std::pair(row.lower_begin, row.lower_end),
                                      std::pair(row.upper_begin, row.upper_end + 1)}) {
      for (int entry = first; entry < last; ++entry) {
        entry_of_column[pattern.columns[entry]] = entry;
        fill(entry);
      }
    }
    Entry* diagonal = factors[row.upper_end];
    std::for_each_n(diagonal, chunks, [](Entry& value) { add_one(value); });
    for (int entry = row.lower_begin; entry < row.lower_end; ++entry) {
      const ColumnPattern::Row& pivot = pattern.rows[pattern.columns[entry]];
      for (int c = 0; c < chunks; ++c) {
        multiply(factors[entry][c], factors[pivot.upper_end][c]);
      }
      for (int upper = pivot.upper_begin; upper < pivot.upper_end; ++upper) {
        Entry* target = factors[entry_of_column[pattern.columns[upper]]];
        for (int c = 0; c < chunks; ++c) {
          subtract_product(target[c], factors[entry][c], factors[upper][c]);
        }
      }
    }
    std::for_each_n(diagonal, chunks, [](Entry& value) { invert(value); });
  }
}

/// `load(row, chunk, value)` gives the right side, and `store` takes the solution likewise.
/// `unknowns` is room for all of that.
template <class Entry, class Value, class Load, class Store>
void substitute(Factors<Entry> factors, Value* unknowns, const Load& load, const Store& store) {
  const ColumnPattern& pattern = factors.pattern;
  const std::ptrdiff_t chunks = factors.chunks;
  const int* columns = pattern.columns.data();
  const auto count = static_cast<std::ptrdiff_t>(pattern.rows.size());
  const auto reduce = [&](Value& sum, int first, int last, int c) {
    for (int entry = first; entry < last; ++entry) {
      subtract_product(sum, factors[entry][c], unknowns[columns[entry] * chunks + c]);
    }
  };
  for (std::ptrdiff_t index = 0; index < count; ++index) {
    const ColumnPattern::Row row = pattern.rows[index];
    for (int c = 0; c < chunks; ++c) {
      Value sum;
      load(row, c, sum);
      reduce(sum, row.lower_begin, row.lower_end, c);
      copy(sum, unknowns[index * chunks + c]);
    }
  }
  for (std::ptrdiff_t index = count - 1; index >= 0; --index) {
    const ColumnPattern::Row row = pattern.rows[index];
    for (int c = 0; c < chunks; ++c) {
      Value sum;
      copy(unknowns[index * chunks + c], sum);
      reduce(sum, row.upper_begin, row.upper_end, c);
      multiply(sum, factors[row.upper_end][c]);
      copy(sum, unknowns[index * chunks + c]);
      store(row, c, sum);
    }
  }
}

}  // namespace poise::column_lu
