#include "background/layer_sums.hpp"

namespace poise {

LayerSums::LayerSums(const Domain& domain, int quantities)
    : domain_(&domain),
      count_(domain.layers.count()),
      flat_rows_(domain.grid().vertical_axis().value_or(0) > 0),
      sums_(quantities * count_),
      layers_(flat_rows_ ? 1 : domain.layout.width) {}

void LayerSums::enter_row(int row) {
  const Index start = domain_->block.row_start(row);
  // Along a vertical first axis, all rows have the same layers.
  if (volume_ == nullptr || domain_->grid().vertical_axis() != 0) {
    for (std::size_t i = 0; i < layers_.size(); ++i) {
      layers_[i] = domain_->layers.of(shifted(start, 0, i));
    }
  }
  volume_ = domain_->mesh.cells(start).volume;
}

void LayerSums::add(int quantity, In values) {
  const Out sums = &sums_[quantity * count_];
  const In volume = volume_;
  const int width = domain_->layout.width;
  if (flat_rows_) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < width; ++i) {
      sum += volume[i] * values[i];
    }
    sums[layers_[0]] += sum;
  } else if (domain_->grid().vertical_axis()) {
    vectorized(width, [=, own = sums + layers_[0]](int i) { own[i] += volume[i] * values[i]; });
  } else {
    for (int i = 0; i < width; ++i) {
      sums[layers_[i]] += volume[i] * values[i];
    }
  }
}

void LayerSums::average() {
  domain_->mesh.ranks.sum(sums_);
  for (std::size_t n = 0; n < sums_.size(); ++n) {
    sums_[n] /= domain_->layers.volumes()[n % count_];
  }
}

void LayerSums::spread(std::span<const double> by_layer, Out values) const {
  if (flat_rows_) {
    std::fill_n(values, domain_->layout.width, by_layer[layers_[0]]);
  } else {
    std::transform(layers_.begin(), layers_.end(), values, [&](int n) { return by_layer[n]; });
  }
}

}  // namespace poise
