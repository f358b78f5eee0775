// Storage for what does not change in time. Equal rows are stored once, so on layered grids the
// geometry and the background take next to no memory and stay in cache.
#pragma once

#include <bit>
#include <cstring>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "mesh/rows.hpp"

namespace poise {

class RowPool {
 public:
  explicit RowPool(const Block& block);
  /// For rows that last less long than those of `parent`, which it shares and must not outlive.
  explicit RowPool(const RowPool* parent) : parent_(parent), zeros_(parent->zeros_) {}

  /// A stored padded row equal to `values`, by the address of its cell 0.
  In intern(std::span<const double> values);
  [[nodiscard]] In zeros() const { return zeros_; }

 private:
  [[nodiscard]] In find(std::size_t hash, std::span<const double> values) const;

  const RowPool* parent_ = nullptr;
  std::unordered_multimap<std::size_t, AlignedDoubles> rows_;
  In zeros_;
};

/// A list of values at each index of a box. Past the box's ends a row repeats its last value, so
/// loops may run over whole vectors.
class RowTable {
 public:
  /// Appends the values at an index.
  using Point = std::function<void(const Index&, std::vector<double>&)>;

  RowTable() = default;
  RowTable(const Block& block, RowPool& pool, const Box& box, const Point& point);

  /// One address per value, of cell 0 in the given padded row.
  [[nodiscard]] std::span<const In> operator[](int padded_row) const {
    return {rows_.data() + entries_[padded_row] * values_, values_};
  }

  /// The values themselves if none changes along the row, which spares reading it; else null.
  [[nodiscard]] In constants(int padded_row) const {
    const int entry = entries_[padded_row];
    return uniform_[entry] != 0 ? firsts_.data() + entry * values_ : nullptr;
  }

 private:
  std::size_t values_ = 0;
  std::vector<int> entries_;      ///< for each padded row; equal rows share one
  std::vector<In> rows_;          ///< the entries' addresses
  std::vector<double> firsts_;    ///< what they point to
  std::vector<char> uniform_{0};  ///< for each entry
};

/// A RowTable whose values have names. `Fields<T>` is a struct of nothing but Ts: `Fields<double>`
/// describes one index, and `Fields<In>` a row.
template <template <class> class Fields>
class NamedRows {
 public:
  NamedRows() = default;
  /// `point(index, extras)` returns the named values, and may append others to `extras`.
  template <class Point>
  NamedRows(const Block& block, RowPool& pool, const Box& box, const Point& point)
      : table_(block, pool, box, [&](const Index& index, std::vector<double>& values) {
          values.resize(named);
          const auto fields = std::bit_cast<std::array<double, named>>(point(index, values));
          std::copy(fields.begin(), fields.end(), values.begin());
        }) {}

  [[nodiscard]] const Fields<In>& operator[](int padded_row) const {
    return *reinterpret_cast<const Fields<In>*>(table_[padded_row].data());
  }
  [[nodiscard]] std::span<const In> extras(int padded_row) const {
    return table_[padded_row].subspan(named);
  }
  /// The values at one place of a row. The others are appended to `others`.
  [[nodiscard]] Fields<double> at(int padded_row, int i, std::vector<double>& others) const {
    std::array<double, named> values{};
    std::transform(table_[padded_row].begin(), table_[padded_row].begin() + named, values.begin(),
                   [i](In row) { return row[i]; });
    for (const In row : extras(padded_row)) {
      others.push_back(row[i]);
    }
    return std::bit_cast<Fields<double>>(values);
  }

  [[nodiscard]] In constant_extras(int padded_row) const {
    const In constants = table_.constants(padded_row);
    return constants != nullptr ? constants + named : nullptr;
  }

 private:
  static constexpr std::size_t named = sizeof(Fields<double>) / sizeof(double);
  RowTable table_;
};

}  // namespace poise
