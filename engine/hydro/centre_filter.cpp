#include "hydro/centre_filter.hpp"

#include <numbers>

#include "support/matrix.hpp"

namespace poise {

CentreFilter::CentreFilter(const Model& model)
    : model_(&model),
      length_(model.block.cells[model.block.dimension - 1]),
      stride_(round_up(model.inner.own)),
      fft_(length_, model.layout.fields() * stride_),
      spectrum_(fft_.stride() * length_ * model.turning.rings()),
      degrees_(stride_) {
  for (const Component& one : model.fields.state) {
    if (!one.field->vector || one.axis == 2) {
      scalars_.push_back(one.index);
    } else if (one.axis == 0) {
      vectors_.push_back(one.index);
    }
  }
  std::copy_n(&model.inner.degrees[model.block.offset[0]], model.inner.own, degrees_.begin());
  plan();
}

void CentreFilter::plan() {
  const int across = static_cast<int>(scalars_.size()) * stride_;
  const int all = model_->layout.fields() * stride_;
  const int highest = std::ranges::max(degrees_);
  std::size_t place = 0;
  for (int m = 0; 2 * m <= length_; ++m) {
    for (const int spin : {0, 1, -1}) {
      // The shortest wave is its own opposite, and so turns neither way.
      const bool shortest = 2 * m == length_;
      const double order = std::abs(m * 2 * std::numbers::pi / model_->inner.span + spin);
      if (!LayerHarmonics::fits(order, highest) || (shortest && spin != 0)) {
        continue;
      }
      const auto key = static_cast<int>(std::lround(1000 * order));
      const LayerHarmonics& harmonics = harmonics_.try_emplace(key, *model_, order).first->second;
      const int first = spin == 0 ? 0 : across;
      const int columns = (spin == 0 && !shortest ? across : all) - first;
      expansions_.push_back({m, spin, &harmonics, first, columns, place});
      place += std::size_t{2} * harmonics.count() * columns;
    }
  }
  amplitudes_.resize(place);
}

Index CentreFilter::start_of(int ring, int k) const {
  return model_->block.dimension == 3 ? Index{0, ring, k} : Index{0, k, 0};
}

void CentreFilter::to_columns(const Index& start, In values, Out columns) const {
  with_widest_vectors([&, east = model_->turning.east(start), count = model_->inner.own,
                       width = std::size_t{1} * model_->layout.width, stride = stride_] {
    Out out = columns;
    for (const int field : scalars_) {
      POISE_INDEPENDENT
      for (int i = 0; i < count; ++i) {
        out[i] = values[field * width + i];
      }
      out += stride;
    }
    for (const int field : vectors_) {
      const In x = values + field * width;
      POISE_INDEPENDENT
      for (int i = 0; i < count; ++i) {
        out[i] = east[1] * x[i] - east[0] * x[width + i];
        out[stride + i] = east[0] * x[i] + east[1] * x[width + i];
      }
      out += std::ptrdiff_t{2} * stride;
    }
    for (out = columns; count % 2 != 0 && out < columns + fft_.stride() - count; out += stride) {
      out[count] = 0;  // The last layer's partner in the transform.
    }
  });
}

void CentreFilter::add_columns(const Index& start, In columns, Out sum) const {
  with_widest_vectors([&, east = model_->turning.east(start), count = model_->inner.own,
                       width = std::size_t{1} * model_->layout.width, stride = stride_,
                       scale = 1.0 / length_] {
    In in = columns;
    for (const int field : scalars_) {
      POISE_INDEPENDENT
      for (int i = 0; i < count; ++i) {
        sum[field * width + i] += scale * in[i];
      }
      in += stride;
    }
    for (const int field : vectors_) {
      const Out x = sum + field * width;
      POISE_INDEPENDENT
      for (int i = 0; i < count; ++i) {
        x[i] += scale * (east[1] * in[i] + east[0] * in[stride + i]);
        x[width + i] += scale * (east[1] * in[stride + i] - east[0] * in[i]);
      }
      in += std::ptrdiff_t{2} * stride;
    }
  });
}

void CentreFilter::analyse(const Expansion& part) {
  const int rings = model_->turning.rings();
  const int count = part.harmonics->count();
  Out out = amplitudes_.data() + part.place;
  for (const int m : {part.mode, -part.mode}) {
    MatrixProduct{count,
                  rings,
                  part.columns,
                  {part.harmonics->analysis.data(), rings, 1},
                  mode(0, m) + part.first,
                  static_cast<std::ptrdiff_t>(fft_.stride()) * length_,
                  out,
                  part.columns}
        .set();
    out += std::ptrdiff_t{count} * part.columns;
  }
}

/// Two layers a and b have been transformed as z = a + i b, so a's mode is (z_m + z*_-m)/2.
void CentreFilter::select(const Expansion& part) {
  const int count = part.harmonics->count();
  std::vector<double> mean(stride_);
  std::vector<double> half_gap(stride_);
  for (int l = 0; l < count; ++l) {
    const auto kept = [&](int i) {
      return LayerHarmonics::fits(part.harmonics->degrees[l], degrees_[i]) ? -0.5 : 0;
    };
    for (int i = 0; i < stride_; ++i) {
      mean[i] = kept(i) + kept(i ^ 1);
      half_gap[i] = kept(i) - kept(i ^ 1);
    }
    const Out ahead = &amplitudes_[part.place + std::size_t{1} * l * part.columns];
    const Out behind = ahead + std::ptrdiff_t{count} * part.columns;
    for (int first = 0; first < part.columns; first += stride_) {
      vectorized(stride_, [h = mean.data(), g = half_gap.data(), p = ahead + first,
                           q = behind + first](int i) {
        const double old = p[i];
        p[i] = h[i] * old + g[i] * q[i];
        q[i] = h[i] * q[i] + g[i] * old;
      });
    }
    // Of s outward and e round the axis, the higher order has s + i e in a positive mode.
    for (int first = 0; first < part.columns && part.spin != 0; first += 2 * stride_) {
      for (const int sign : {1, -1}) {
        vectorized(stride_ / 2, [s = (sign > 0 ? ahead : behind) + first, stride = stride_,
                                 turn = 1.0 * sign * part.spin](std::ptrdiff_t pair) {
          const Out e = s + stride;
          const std::ptrdiff_t i = 2 * pair;
          const double real = 0.5 * (s[i] - turn * e[i + 1]);
          const double imaginary = 0.5 * (s[i + 1] + turn * e[i]);
          s[i] = real;
          s[i + 1] = imaginary;
          e[i] = turn * imaginary;
          e[i + 1] = -turn * real;
        });
      }
    }
  }
}

void CentreFilter::synthesise(const Expansion& part) {
  const int rings = model_->turning.rings();
  const int count = part.harmonics->count();
  for (int side = 0; side < (2 * part.mode % length_ == 0 ? 1 : 2); ++side) {
    MatrixProduct{rings,
                  count,
                  part.columns,
                  {part.harmonics->synthesis.data(), 1, rings},
                  amplitudes_.data() + part.place + std::ptrdiff_t{side} * count * part.columns,
                  part.columns,
                  mode(0, side == 0 ? part.mode : -part.mode) + part.first,
                  static_cast<std::ptrdiff_t>(fft_.stride()) * length_}
        .add();
  }
}

void CentreFilter::add_short_waves(const std::function<In(int row)>& give, Out sum) {
  const Block& block = model_->block;
  const int rings = model_->turning.rings();
  for (int ring = 0; ring < rings; ++ring) {
    for (int k = 0; k < length_; ++k) {
      const Index start = start_of(ring, k);
      to_columns(start, give(block.row(start)), fft_.row(k));
    }
    fft_.forward(mode(ring, 0));
  }
  for (const Expansion& part : expansions_) {
    analyse(part);
  }
  model_->inner.ranks.sum(amplitudes_);
  for (const Expansion& part : expansions_) {
    select(part);
    synthesise(part);
  }
  const Rings& poles = model_->mesh.rings;
  for (int ring = 0; ring < rings; ++ring) {
    if (const int global = block.offset[Rings::across] + ring; !poles.whole(global)) {
      const int last = poles.filtered[global].last_mode;
      std::fill(mode(ring, last + 1), mode(ring, -last), 0.0);
    }
    fft_.backward(mode(ring, 0));
    for (int k = 0; k < length_; ++k) {
      const Index start = start_of(ring, k);
      add_columns(start, fft_.row(k), sum + model_->layout.at(block.row(start), 0));
    }
  }
}

}  // namespace poise
