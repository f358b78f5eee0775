#include "stencil/neighbours.hpp"

namespace poise {

void Neighbours::add(CellValues& sum, double factor, const StencilMatrix::Term& term) const {
  Box{{}, {1, block_->size[1], block_->size[2]}}.for_each([&](const Index& start) {
    const std::size_t first = block_->position(start);
    vectorized(block_->size[0], [=, out = &sum[first], values = &term.values[first],
                                 in = ghosts_->at(shifted(start, term.offset))](int i) {
      out[i] += factor * values[i] * in[i];
    });
  });
}

void Neighbours::subtract(const StencilMatrix& stencil, const std::vector<CellValues>& x,
                          std::vector<CellValues>& y) {
  int loaded = -1;
  for (const StencilMatrix::Term& term : stencil.terms) {
    if (term.offset == no_offset) {
      add_product(y[term.row], -1, term.values, x[term.column]);
      continue;
    }
    if (std::exchange(loaded, term.column) != term.column) {
      load(x[term.column]);
    }
    add(y[term.row], -1, term);
  }
}

}  // namespace poise
