#include "direct/multifrontal.hpp"

namespace poise {
namespace {

template <class Value>
std::size_t index_of(const std::vector<Value>& list, const Value& value) {
  return std::find(list.begin(), list.end(), value) - list.begin();
}

}  // namespace

void Multifrontal::factor(const StencilMatrix& matrix, std::vector<int> fields, bool single) {
  fields_ = std::move(fields);
  values_.assign(dissection_.node_count() * fields_.size(), 0.0);
  steps_.clear();
  indices_.clear();
  factors_.reset(dissection_.entries() * fields_.size() * fields_.size(), single);

  const auto width = static_cast<int>(fields_.size());
  const std::vector<double> blocks = blocks_of(matrix);
  std::vector<int> slots(values_.size(), -1);
  std::vector<Remainder> waiting;
  DenseFront dense;
  for (const Dissection::Front& front : dissection_.fronts()) {
    std::vector<int> unknowns;
    for (const int node : front.nodes) {
      for (int unknown = node * width; unknown < (node + 1) * width; ++unknown) {
        slots[unknown] = static_cast<int>(unknowns.size());
        unknowns.push_back(unknown);
      }
    }
    dense.reset(static_cast<int>(unknowns.size()));
    for (int child = 0; child < front.children; ++child) {
      add_remainder(waiting.back(), slots, dense);
      waiting.pop_back();
    }
    if (&front == &dissection_.fronts().back()) {
      share(dense.values());
    }
    add_blocks(front, blocks, slots, dense);
    for (const int unknown : unknowns) {
      slots[unknown] = -1;
    }
    waiting.push_back(eliminate(dense, unknowns, front.pivots * width));
  }
  product_.resize(gathered_.size() + FactorStore::strip);
}

std::vector<double> Multifrontal::blocks_of(const StencilMatrix& matrix) const {
  const std::size_t width = fields_.size();
  const std::size_t per_node = dissection_.offsets().size() * width * width;
  std::vector<double> blocks(dissection_.node_count() * per_node);
  for (const StencilMatrix::Term& term : matrix.terms) {
    const std::size_t entry =
        (index_of(dissection_.offsets(), term.offset) * width + index_of(fields_, term.column)) *
            width +
        index_of(fields_, term.row);
    for (std::size_t cell = 0; cell < matrix.cells; ++cell) {
      blocks[dissection_.node(cell) * per_node + entry] = term.values[cell];
    }
  }
  share(std::span(blocks).subspan(matrix.cells * per_node));
  return blocks;
}

void Multifrontal::add_blocks(const Dissection::Front& front, const std::vector<double>& blocks,
                              const std::vector<int>& slots, DenseFront& dense) const {
  const auto width = static_cast<int>(fields_.size());
  const int pivots = front.pivots * width;
  for (const int node : front.nodes) {
    const int row = slots[node * width];
    In block = &blocks[node * dissection_.offsets().size() * width * width];
    for (const int other : dissection_.neighbours(node)) {
      const int column = other >= 0 ? slots[other * width] : -1;
      // An entry belongs to the first front that eliminates its row or its column.
      for (int j = 0; j < width && column >= 0 && std::min(row, column) < pivots; ++j) {
        for (int i = 0; i < width; ++i) {
          dense.column(column + j)[row + i] += block[j * width + i];
        }
      }
      block += width * width;
    }
  }
}

void Multifrontal::add_remainder(const Remainder& remainder, const std::vector<int>& slots,
                                 DenseFront& dense) {
  std::vector<int> places = remainder.unknowns;
  for (int& place : places) {
    place = slots[place];
  }
  In value = remainder.values.data();
  for (const int column : places) {
    const Out target = dense.column(column);
    for (const int row : places) {
      target[row] += *value++;
    }
  }
}

Multifrontal::Remainder Multifrontal::eliminate(DenseFront& dense, const std::vector<int>& unknowns,
                                                int pivots) {
  const int size = dense.size();
  const std::size_t lists = indices_.size();
  for (const int row : dense.eliminate(pivots)) {
    indices_.push_back(unknowns[row]);
  }
  indices_.insert(indices_.end(), unknowns.begin(), unknowns.end());
  steps_.push_back({lists, factors_.add_first(dense, size, 0, pivots),
                    factors_.add_last(dense, pivots, pivots, size - pivots)});

  Remainder remainder{{unknowns.begin() + pivots, unknowns.end()}, {}};
  remainder.values.reserve(remainder.unknowns.size() * remainder.unknowns.size());
  for (int j = pivots; j < size; ++j) {
    remainder.values.insert(remainder.values.end(), dense.column(j) + pivots,
                            dense.column(j) + size);
  }
  gathered_.resize(std::max(gathered_.size(), unknowns.size()));
  return remainder;
}

void Multifrontal::solve(std::vector<CellValues>& x) {
  const std::size_t width = fields_.size();
  const auto for_each_unknown = [&](const auto& visit) {
    for (std::size_t field = 0; field < width; ++field) {
      for (std::size_t cell = 0; cell < dissection_.cells(); ++cell) {
        visit(x[fields_[field]][cell], values_[dissection_.node(cell) * width + field]);
      }
    }
  };
  const auto apply = [&](const FactorStore::Block& block, const int* unknowns) {
    std::transform(unknowns, unknowns + block.columns, gathered_.begin(),
                   [&](int unknown) { return values_[unknown]; });
    factors_.multiply(block, gathered_.data(), product_.data());
  };
  const std::span<double> seams = std::span(values_).subspan(dissection_.cells() * width);
  std::fill(seams.begin(), seams.end(), 0.0);
  for_each_unknown([](double given, double& value) { value = given; });

  for (const Step& step : steps_) {
    if (&step == &steps_.back()) {
      share(seams);
    }
    const int pivots = step.forward.columns;
    const int* unknowns = indices_.data() + step.lists + pivots;
    apply(step.forward, unknowns - pivots);
    for (int i = 0; i < pivots; ++i) {
      values_[unknowns[i]] = product_[i];
    }
    for (int i = pivots; i < step.forward.rows; ++i) {
      values_[unknowns[i]] += product_[i];
    }
  }
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    const int pivots = step->backward.rows;
    const int* unknowns = indices_.data() + step->lists + pivots;
    apply(step->backward, unknowns + pivots);
    for (int i = 0; i < pivots; ++i) {
      values_[unknowns[i]] -= product_[i];
    }
  }
  for_each_unknown([](double& result, double value) { result = value; });
}

}  // namespace poise
