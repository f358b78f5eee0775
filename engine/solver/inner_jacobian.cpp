#include "solver/inner_jacobian.hpp"

#include "support/packs.hpp"

namespace poise {
namespace {

/// Places for the padded rows, in which those of a ring follow each other.
std::vector<int> by_rings(const Block& block) {
  if (block.axisymmetric()) {
    return block.scalar_places();
  }
  const int rings = block.size[1] + 2 * block.ghosts[1];
  const int length = block.padded_rows() / rings;
  std::vector<int> places(block.padded_rows());
  for (int row = 0; row < block.padded_rows(); ++row) {
    places[row] = row % rings * length + row / rings;
  }
  return places;
}

/// Adds terms to the sums of so many packs of layers, and moves `values` on past them.
template <class Pack, std::size_t Packs>
void add_terms(const std::vector<std::ptrdiff_t>& shifts, In cells, In& values, int stride,
               std::array<Pack, Packs>& sums) {
  for (const std::ptrdiff_t shift : shifts) {
    for (std::size_t p = 0; p < Packs; ++p) {
      Pack factor;
      Pack unknown;
      load(values + p * lanes_of<Pack>, factor);
      load(cells + shift + p * lanes_of<Pack>, unknown);
      sums[p] += factor * unknown;
    }
    values += stride;
  }
}

}  // namespace

InnerJacobian::InnerJacobian(Linearization& jacobian, const WaveVariables& variables)
    : variables_(&variables),
      stride_(round_up(variables.model().inner.own)),
      waves_(variables.model().block, jacobian.stage().count(), by_rings(variables.model().block)),
      halo_(variables.model().mesh, waves_, {}, jacobian.stage().diffuses),
      equations_(std::size_t{1} * variables.model().turning.rings() * waves_.fields()),
      product_(variables.model().block, waves_.fields()) {
  const Model& model = variables.model();
  const Block& block = model.block;
  reached_ =
      std::clamp(static_cast<int>(model.inner.degrees.size()) + block.ghosts[0] - block.offset[0],
                 0, block.size[0]);
  std::vector<Coupling> terms = jacobian.section(std::array{block.dimension - 1}, 0);

  // A kind of term is kept everywhere or nowhere, so that no result depends on the ranks.
  const auto kind = [&](const Coupling& term) {
    int axes = 0;
    for (int axis = 0; axis < 3; ++axis) {
      axes = 2 * axes + (term.offset[axis] != 0 ? 1 : 0);
    }
    return 8 * (term.row * waves_.fields() + term.column) + axes;
  };
  std::vector<double> matters(std::size_t{8} * waves_.fields() * waves_.fields());
  for (const Coupling& term : terms) {
    for (int ring = 0; ring < model.turning.rings(); ++ring) {
      for (int i = 0; i < model.inner.own; ++i) {
        if (jacobian.significant(term.row, term.column, term.values[ring * block.size[0] + i],
                                 variables.units(ring).sound_crossing[i])) {
          matters[kind(term)] = 1;
        }
      }
    }
  }
  model.mesh.ranks.max(matters);
  std::stable_partition(terms.begin(), terms.end(), [&](const Coupling& term) {
    return std::abs(term.offset[block.dimension - 1]) <= block.ghosts[0];
  });
  for (const Coupling& term : terms) {
    if (matters[kind(term)] > 0) {
      add(term);
    }
  }
}

void InnerJacobian::add(const Coupling& term) {
  const Model& model = variables_->model();
  const Block& block = model.block;
  const int last = block.dimension - 1;
  const int length = block.cells[last];
  Index offset = term.offset;
  const bool opposite = std::abs(offset[last]) > block.ghosts[last];
  if (opposite) {
    offset[last] = ((offset[last] - model.turning.half_turn) % length + length) % length;
    offset[last] -= 2 * offset[last] > length ? length : 0;
  }
  const std::ptrdiff_t shift = waves_(offset, term.column) - waves_({}, 0);
  for (int ring = 0; ring < model.turning.rings(); ++ring) {
    const std::span values(&term.values[std::size_t{1} * ring * block.size[0]], model.inner.own);
    if (std::ranges::any_of(values, [](double value) { return value != 0; })) {
      Equation& equation = equations_[ring * waves_.fields() + term.row];
      equation.shifts[opposite ? 1 : 0].push_back(shift);
      equation.values.insert(equation.values.end(), values.begin(), values.end());
      equation.values.resize(equation.values.size() + stride_ - values.size());
    }
  }
}

void InnerJacobian::load(In state) {
  const Model& model = variables_->model();
  for (int row = 0; row < model.layout.rows && reached_ > 0; ++row) {
    for (int field = 0; field < waves_.fields() && row + 2 < model.layout.rows; ++field) {
      prefetch(state + model.layout.at(row + 2, field), reached_);
      prefetch(waves_(model.block.row_start(row + 2), field), reached_);
    }
    variables_->from_state(row, state + model.layout.at(row, 0),
                           waves_(model.block.row_start(row), 0), waves_.field_stride(),
                           std::min(round_up(reached_), model.layout.width));
  }
  halo_.fill_rest();
}

void InnerJacobian::multiply(int row, double a, Out result) {
  const Model& model = variables_->model();
  const Block& block = model.block;
  const int last = block.dimension - 1;
  const Index start = block.row_start(row);
  Index opposite = start;
  opposite[last] = (start[last] + model.turning.half_turn) % block.cells[last];
  const std::array<In, 2> cells{waves_(start, 0), waves_(opposite, 0)};
  const Equation* equations =
      &equations_[std::size_t{1} * model.turning.ring(start) * waves_.fields()];
  if (const Index later = shifted(shifted(start, 1, block.ghosts[1]), 2, 2);
      last == 2 && later[2] < block.size[2]) {
    for (int field = 0; field < waves_.fields(); ++field) {
      prefetch(waves_(later, field), reached_);
    }
  }
  with_packs([&]<class Pack>(Pack* /*kind*/) {
    const auto sum = [&]<std::size_t Packs>(int field, int first, std::array<Pack, Packs> sums) {
      In values = equations[field].values.data() + first;
      for (const int side : {0, 1}) {
        add_terms(equations[field].shifts[side], cells[side] + first, values, stride_, sums);
      }
      for (std::size_t p = 0; p < Packs; ++p) {
        Pack own;
        poise::load(cells[0] + field * waves_.field_stride() + first + p * lanes_of<Pack>, own);
        own -= a * sums[p];
        store(own, product_[field] + first + p * lanes_of<Pack>);
      }
    };
    constexpr int pair = 2 * simd_lanes;
    for (int field = 0; field < waves_.fields(); ++field) {
      int first = 0;
      for (; first + pair <= stride_; first += pair) {
        sum(field, first, std::array<Pack, pair / lanes_of<Pack>>{});
      }
      if (first < stride_) {
        sum(field, first, std::array<Pack, simd_lanes / lanes_of<Pack>>{});
      }
    }
  });
  variables_->to_state(row, product_[0], static_cast<std::ptrdiff_t>(product_.width()), result,
                       std::min(stride_, model.layout.width));
}

}  // namespace poise
