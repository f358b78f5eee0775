#include "hydro/centre_filter.hpp"

namespace poise {
namespace {

/// With `across`, the first components of vectors; else all that do not turn with the azimuth.
std::vector<int> fields_of(const Model& model, bool across) {
  std::vector<int> found;
  for (const Component& one : model.fields.state) {
    const bool turns = one.field->vector && one.axis < 2;
    if (across ? turns && one.axis == 0 : !turns) {
      found.push_back(one.index);
    }
  }
  return found;
}

std::vector<LongWaves::Degrees> degrees_of(const Model& model) {
  std::vector<LongWaves::Degrees> found(round_up(model.inner.own) / simd_lanes);
  for (int i = 0; i < model.inner.own; ++i) {
    found[i / simd_lanes][i % simd_lanes] = model.inner.degrees[model.block.offset[0] + i];
  }
  return found;
}

/// Calls `body(first, count)` for each vector of layers. All but the last have a constant count.
template <class Body>
void for_vectors(int layers, const Body& body) {
  int first = 0;
  for (; first + simd_lanes <= layers; first += simd_lanes) {
    body(first, std::integral_constant<int, simd_lanes>());
  }
  if (first < layers) {
    body(first, layers - first);
  }
}

}  // namespace

CentreFilter::CentreFilter(const Model& model)
    : model_(&model),
      length_(model.block.cells[model.block.dimension - 1]),
      piece_(model.layout.fields() * simd_lanes),
      scalars_(fields_of(model, false)),
      vectors_(fields_of(model, true)),
      degrees_(degrees_of(model)),
      fft_(length_, piece_ * static_cast<int>(degrees_.size())),
      long_waves_(model, static_cast<int>(scalars_.size())),
      shares_(model, costs(), std::size_t{2} * piece_) {}

std::vector<double> CentreFilter::costs() const {
  std::vector<double> found;
  for (int m = 0; 2 * m <= length_; ++m) {
    for (const LongWaves::Degrees& degrees : degrees_) {
      found.push_back(long_waves_.cost(m, degrees));
    }
  }
  return found;
}

Index CentreFilter::start_of(int ring, int k) const {
  return model_->block.dimension == 3 ? Index{0, ring, k} : Index{0, k, 0};
}

void CentreFilter::fetch_ahead(In vector, int ring, int k) const {
  const Layout& layout = model_->layout;
  for (int field = 0; field < layout.fields() && k + 2 < length_; ++field) {
    prefetch(vector + layout.at(model_->block.row(start_of(ring, k + 2)), field),
             model_->inner.own);
  }
}

void CentreFilter::to_columns(const Index& start, In values, In less, Out columns) const {
  with_widest_vectors(
      [&, east = model_->turning.east(start), width = std::size_t{1} * model_->layout.width] {
        Out out = columns;
        for_vectors(model_->inner.own, [&](int first, auto count) {
          const auto value = [&](int field, int i) {
            return values[field * width + first + i] - less[field * width + first + i];
          };
          if (count < simd_lanes) {
            std::fill_n(out, piece_, 0.0);
          }
          for (const int field : scalars_) {
#pragma omp simd
            for (int i = 0; i < int{count}; ++i) {
              out[i] = value(field, i);
            }
            out += simd_lanes;
          }
          for (const int field : vectors_) {
#pragma omp simd
            for (int i = 0; i < int{count}; ++i) {
              const double x = value(field, i);
              const double y = value(field + 1, i);
              out[i] = east[1] * x - east[0] * y;
              out[simd_lanes + i] = east[0] * x + east[1] * y;
            }
            out += std::ptrdiff_t{2} * simd_lanes;
          }
        });
      });
}

void CentreFilter::add_columns(const Index& start, In columns, Out sum) const {
  with_widest_vectors([&, east = model_->turning.east(start),
                       width = std::size_t{1} * model_->layout.width, scale = 1.0 / length_] {
    In in = columns;
    for_vectors(model_->inner.own, [&](int first, auto count) {
      for (const int field : scalars_) {
        const Out out = sum + field * width + first;
#pragma omp simd
        for (int i = 0; i < int{count}; ++i) {
          out[i] += scale * in[i];
        }
        in += simd_lanes;
      }
      for (const int field : vectors_) {
        const Out x = sum + field * width + first;
#pragma omp simd
        for (int i = 0; i < int{count}; ++i) {
          x[i] += scale * (east[1] * in[i] + east[0] * in[simd_lanes + i]);
          x[width + i] += scale * (east[1] * in[simd_lanes + i] - east[0] * in[i]);
        }
        in += std::ptrdiff_t{2} * simd_lanes;
      }
    });
  });
}

template <class Visit>
void CentreFilter::for_each_piece(int ring, const Visit& visit) {
  const auto vectors = static_cast<int>(degrees_.size());
  with_widest_vectors([&] {
    for (int m = 0; 2 * m <= length_; ++m) {
      for (int n = 0; n < vectors; ++n) {
        if (2 * (m + 1) <= length_) {
          prefetch(shares_.piece(ring, (m + 1) * vectors + n), std::size_t{2} * piece_);
        }
        const Out stored = shares_.piece(ring, m * vectors + n);
        const std::ptrdiff_t at = std::ptrdiff_t{n} * piece_;
        if (m > 0) {
          visit(m, fft_.mode(length_ - m) + at, stored + piece_);
        }
        visit(m, fft_.mode(m) + at, stored);
      }
    }
  });
}

void CentreFilter::add_short_waves(const std::function<In(int row)>& give, Out sum) {
  const Block& block = model_->block;
  const Layout& layout = model_->layout;
  const int rings = model_->turning.rings();
  const int count = whole_vectors(piece_);
  for (int ring = 0; ring < rings; ++ring) {
    for (int k = 0; k < length_; ++k) {
      const Index start = start_of(ring, k);
      const int row = block.row(start);
      fetch_ahead(sum, ring, k);
      to_columns(start, give(row), sum + layout.at(row, 0), fft_.row(k));
    }
    fft_.forward();
    for_each_piece(ring, [count](int /*m*/, In mode, Out stored) {
      each(count, [=](int i) { stored[i] = mode[i]; });
    });
  }
  shares_.to_whole();
  const auto vectors = static_cast<int>(degrees_.size());
  for (std::size_t index = 0; const int piece : shares_.own()) {
    long_waves_.remove(piece / vectors, degrees_[piece % vectors], shares_.whole(index++),
                       shares_.stride());
  }
  shares_.to_rings();
  for (int ring = rings - 1; ring >= 0; --ring) {
    for_each_piece(ring,
                   [&, global = block.offset[Rings::across] + ring](int m, Out mode, In stored) {
                     const double kept = model_->mesh.rings.keeps(global, m) ? 1 : 0;
                     each(count, [=](int i) { mode[i] = kept * stored[i]; });
                   });
    fft_.backward();
    for (int k = 0; k < length_; ++k) {
      const Index start = start_of(ring, k);
      fetch_ahead(sum, ring, k);
      add_columns(start, fft_.row(k), sum + layout.at(block.row(start), 0));
    }
  }
}

}  // namespace poise
