// Horizontal means, gathered a row at a time.
#pragma once

#include "background/domain.hpp"

namespace poise {

/// Several quantities for each of a domain's layers.
class LayerSums {
 public:
  LayerSums(const Domain& domain, int quantities);

  /// Makes `row` the one that `add` and `spread` refer to.
  void enter_row(int row);
  void add(int quantity, In values);
  /// Turns the sums into volume-weighted means. Called on all ranks.
  void average();

  [[nodiscard]] std::span<const double> operator[](int quantity) const {
    return {&sums_[quantity * count_], count_};
  }
  [[nodiscard]] std::span<const double> all() const { return sums_; }
  /// Gives each cell the value of its layer.
  void spread(std::span<const double> by_layer, Out values) const;

 private:
  const Domain* domain_;
  std::size_t count_;
  bool flat_rows_;  ///< whether each row lies within one layer
  std::vector<double> sums_;
  std::vector<int> layers_;  ///< of the row's cells
  In volume_ = nullptr;
};

}  // namespace poise
