#include "mesh/row_table.hpp"

#include <map>
#include <string_view>

namespace poise {

RowPool::RowPool(const Block& block) : zeros_(intern(std::vector<double>(block.padded_width()))) {}

In RowPool::find(std::size_t hash, std::span<const double> values) const {
  const auto [first, last] = rows_.equal_range(hash);
  const auto match = std::find_if(first, last, [&](const auto& entry) {
    return std::memcmp(entry.second.data(), values.data(), values.size_bytes()) == 0;
  });
  if (match != last) {
    return match->second.data() + simd_lanes;
  }
  return parent_ != nullptr ? parent_->find(hash, values) : nullptr;
}

In RowPool::intern(std::span<const double> values) {
  const std::size_t hash = std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(values.data()), values.size_bytes()});
  if (const In known = find(hash, values)) {
    return known;
  }
  return rows_.emplace(hash, AlignedDoubles(values.begin(), values.end()))->second.data() +
         simd_lanes;
}

RowTable::RowTable(const Block& block, RowPool& pool, const Box& box, const Point& point) {
  std::vector<double> here;
  point(box.lower, here);
  values_ = here.size();
  rows_.assign(values_, pool.zeros());
  firsts_.resize(values_);
  entries_.resize(block.padded_rows());
  if (values_ == 0) {
    return;
  }

  const std::size_t width = block.padded_width();
  std::vector<double> staged(values_ * width);
  std::vector<In> entry(values_);
  std::map<std::vector<In>, int> known;
  Box{box.lower, {box.lower[0] + 1, box.upper[1], box.upper[2]}}.for_each([&](Index index) {
    for (; index[0] < box.upper[0]; ++index[0]) {
      here.clear();
      point(index, here);
      if (here.size() != values_) {
        throw InputError("a plugin gave different numbers of values at different sites");
      }
      for (std::size_t value = 0; value < values_; ++value) {
        staged[value * width + simd_lanes + index[0]] = here[value] + 0.0;  // -0 becomes 0
      }
    }
    bool uniform = true;
    for (std::size_t value = 0; value < values_; ++value) {
      const std::span<double> row(&staged[value * width], width);
      const auto first = row.begin() + simd_lanes + box.lower[0];
      const auto last = row.begin() + simd_lanes + box.upper[0] - 1;
      std::fill(row.begin(), first, *first);
      std::fill(last + 1, row.end(), *last);
      // Most rows are like the one before, and comparing is far faster than hashing.
      if (entry[value] == nullptr ||
          std::memcmp(entry[value] - simd_lanes, row.data(), row.size_bytes()) != 0) {
        entry[value] = pool.intern(row);
      }
      uniform = uniform && std::equal(first, last, first + 1);
    }
    const auto [found, is_new] = known.emplace(entry, rows_.size() / values_);
    if (is_new) {
      rows_.insert(rows_.end(), entry.begin(), entry.end());
      std::transform(entry.begin(), entry.end(), std::back_inserter(firsts_),
                     [](In row) { return *row; });
      uniform_.push_back(uniform ? 1 : 0);
    }
    entries_[block.padded_row(index)] = found->second;
  });
}

}  // namespace poise
