#include "solver/direct/multifrontal.hpp"

namespace poise {
namespace {

template <class Value>
std::size_t index_of(const std::vector<Value>& list, const Value& value) {
  return std::find(list.begin(), list.end(), value) - list.begin();
}

}  // namespace

Multifrontal::Multifrontal(const Dissection& dissection, const Communicator& ranks,
                           const StencilMatrix& matrix, std::vector<int> fields, bool single)
    : dissection_(&dissection),
      ranks_(&ranks),
      fields_(std::move(fields)),
      values_(dissection.node_count() * fields_.size()) {
  const auto width = static_cast<int>(fields_.size());
  const std::vector<double> blocks = blocks_of(matrix);
  std::vector<int> slots(values_.size(), -1);
  std::vector<Remainder> waiting;
  DenseFront dense;
  for (const Dissection::Front& front : dissection.fronts()) {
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
    if (&front == &dissection.fronts().back()) {
      ranks.sum(dense.values());
    }
    add_blocks(front, blocks, slots, dense);
    for (const int unknown : unknowns) {
      slots[unknown] = -1;
    }
    waiting.push_back(eliminate(dense, std::move(unknowns), front.pivots * width, single));
  }
  product_.resize(gathered_.size() + simd_lanes);
}

std::vector<double> Multifrontal::blocks_of(const StencilMatrix& matrix) const {
  const std::size_t width = fields_.size();
  const std::size_t per_node = dissection_->arms().size() * width * width;
  std::vector<double> blocks(dissection_->node_count() * per_node);
  for (const StencilMatrix::Term& term : matrix.terms) {
    const std::size_t entry =
        (index_of(dissection_->arms(), term.arm) * width + index_of(fields_, term.column)) * width +
        index_of(fields_, term.row);
    for (std::size_t cell = 0; cell < matrix.cells; ++cell) {
      blocks[dissection_->node(cell) * per_node + entry] = term.values[cell];
    }
  }
  ranks_->sum(std::span(blocks).subspan(matrix.cells * per_node));
  return blocks;
}

void Multifrontal::add_blocks(const Dissection::Front& front, const std::vector<double>& blocks,
                              const std::vector<int>& slots, DenseFront& dense) const {
  const auto width = static_cast<int>(fields_.size());
  const int pivots = front.pivots * width;
  for (const int node : front.nodes) {
    const int row = slots[node * width];
    In block = &blocks[node * dissection_->arms().size() * width * width];
    for (const int other : dissection_->neighbours(node)) {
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

Multifrontal::Remainder Multifrontal::eliminate(DenseFront& dense, std::vector<int> unknowns,
                                                int pivots, bool single) {
  const int size = dense.size();
  std::vector<int> equations = dense.eliminate(pivots);
  for (int& equation : equations) {
    equation = unknowns[equation];
  }
  Remainder remainder{{unknowns.begin() + pivots, unknowns.end()}, {}};
  remainder.values.reserve(remainder.unknowns.size() * remainder.unknowns.size());
  for (int j = pivots; j < size; ++j) {
    remainder.values.insert(remainder.values.end(), dense.column(j) + pivots,
                            dense.column(j) + size);
  }
  gathered_.resize(std::max(gathered_.size(), unknowns.size()));
  steps_.push_back({std::move(unknowns), std::move(equations),
                    PackedBlock(dense, size, 0, pivots, single),
                    PackedBlock(dense, pivots, pivots, size - pivots, single)});
  return remainder;
}

void Multifrontal::solve(std::vector<CellValues>& x) {
  const std::size_t width = fields_.size();
  const auto for_each_unknown = [&](const auto& visit) {
    for (std::size_t field = 0; field < width; ++field) {
      for (std::size_t cell = 0; cell < dissection_->cells(); ++cell) {
        visit(x[fields_[field]][cell], values_[dissection_->node(cell) * width + field]);
      }
    }
  };
  const auto apply = [&](const PackedBlock& block, std::span<const int> unknowns) {
    std::transform(unknowns.begin(), unknowns.end(), gathered_.begin(),
                   [&](int unknown) { return values_[unknown]; });
    block.multiply(gathered_.data(), product_.data());
  };
  const std::span<double> seams = std::span(values_).subspan(dissection_->cells() * width);
  std::fill(seams.begin(), seams.end(), 0.0);
  for_each_unknown([](double given, double& value) { value = given; });

  for (const Step& step : steps_) {
    if (&step == &steps_.back()) {
      ranks_->sum(seams);
    }
    apply(step.forward, step.equations);
    for (std::size_t i = 0; i < step.unknowns.size(); ++i) {
      double& value = values_[step.unknowns[i]];
      value = product_[i] + (i < step.equations.size() ? 0 : value);
    }
  }
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    apply(step->backward, std::span(step->unknowns).subspan(step->equations.size()));
    for (std::size_t i = 0; i < step->equations.size(); ++i) {
      values_[step->unknowns[i]] -= product_[i];
    }
  }
  for_each_unknown([](double& result, double value) { result = value; });
}

}  // namespace poise
