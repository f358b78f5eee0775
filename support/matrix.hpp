// Products of small dense matrices. Unlike a BLAS, this gives the same bits on every machine, never
// starts threads, and is fast where only the reference BLAS is installed.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "poise/simd.hpp"
#include "support/packs.hpp"

namespace poise {

/// A matrix whose entry (i, k) lies at `values[i * by_row + k * by_column]`.
struct MatrixView {
  In values;
  std::ptrdiff_t by_row;
  std::ptrdiff_t by_column;
};

/// `c` is `a` times `b`, of `rows` by `inner` and `inner` by `columns`. The rows of `b` are padded
/// to whole vectors.
struct MatrixProduct {
  int rows;
  int inner;
  int columns;
  MatrixView a;
  In b;
  std::ptrdiff_t b_stride;
  Out c;
  std::ptrdiff_t c_stride;

  void set() const { run(false); }
  void add() const { run(true); }

  void run(bool adds) const {
    with_packs([product = *this, adds]<class Pack>(Pack* /*kind*/) {
      // A tile's sums and factors must fit in the registers, of which only AVX-512 has over
      // sixteen.
      constexpr int lanes = lanes_of<Pack>;
      int j = 0;
      if constexpr (lanes == 8) {
        for (; j + 2 * lanes < product.columns; j += 3 * lanes) {
          product.strip<Pack, 4, 3>(j, adds);
        }
      }
      for (; j + lanes < product.columns; j += 2 * lanes) {
        product.strip<Pack, 4, 2>(j, adds);
      }
      if (j < product.columns) {
        product.strip<Pack, 8, 1>(j, adds);
      }
    });
  }

 private:
  /// So many packs of columns from j, in tiles of so many rows.
  template <class Pack, int Height, int Packs>
  void strip(int j, bool adds) const {
    constexpr int lanes = lanes_of<Pack>;
    for (int i = 0; i < rows; i += Height) {
      std::array<In, Height> left{};
      for (int n = 0; n < Height; ++n) {
        left[n] = a.values + std::min(i + n, rows - 1) * a.by_row;
      }
      std::array<std::array<Pack, Packs>, Height> sums{};
      for (std::ptrdiff_t k = 0; k < inner; ++k) {
        std::array<Pack, Packs> right;
        for (int p = 0; p < Packs; ++p) {
          load(b + k * b_stride + j + p * lanes, right[p]);
        }
        for (int n = 0; n < Height; ++n) {
          for (int p = 0; p < Packs; ++p) {
            sums[n][p] += left[n][k * a.by_column] * right[p];
          }
        }
      }
#pragma GCC unroll 8
      for (int n = 0; n < Height; ++n) {
#pragma GCC unroll 3
        for (int p = 0; p < Packs; ++p) {
          if (i + n < rows) {
            put(sums[n][p], c + (i + n) * c_stride + j + p * lanes, columns - j - p * lanes, adds);
          }
        }
      }
    }
  }

  template <class Pack>
  static void put(const Pack& sum, Out out, int room, bool adds) {
    Pack values = sum;
    if (room < lanes_of<Pack>) {
      std::array<double, lanes_of<Pack>> lanes{};
      store(values, lanes.data());
      for (int lane = 0; lane < room; ++lane) {
        out[lane] = adds ? out[lane] + lanes[lane] : lanes[lane];
      }
      return;
    }
    if (adds) {
      load(out, values);
      values += sum;
    }
    store(values, out);
  }
};

/// `to` gets the columns of `from` as its rows. Their number is a multiple of four.
inline void transpose(int rows, int columns, In from, std::ptrdiff_t from_stride, Out to,
                      std::ptrdiff_t to_stride) {
  with_widest_vectors([=] {
    int i = 0;
    for (; i + 4 <= rows; i += 4) {
      for (int j = 0; j < columns; j += 4) {
        std::array<Quad, 4> tile{};
        for (int n = 0; n < 4; ++n) {
          load(from + (i + n) * from_stride + j, tile[n]);
        }
#pragma GCC unroll 4
        for (int n = 0; n < 4; ++n) {
          store(Quad{tile[0][n], tile[1][n], tile[2][n], tile[3][n]}, to + (j + n) * to_stride + i);
        }
      }
    }
    for (; i < rows; ++i) {
      for (int j = 0; j < columns; ++j) {
        to[j * to_stride + i] = from[i * from_stride + j];
      }
    }
  });
}

}  // namespace poise
