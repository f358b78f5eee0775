// Two real lines are transformed at once, as the parts of one complex line. Plans have to be
// estimated rather than measured, for runs to repeat bit for bit, and FFTW's estimated complex
// transforms are two to five times faster than its real ones.
#include "fft/horizontal_transform.hpp"

#include <poise/constants.hpp>

namespace poise {
namespace {

using Complex = HorizontalTransform::Complex;

Complex* as_complex(AlignedDoubles& values) { return reinterpret_cast<Complex*>(values.data()); }

/// The ranks in line with this one along an axis.
std::unique_ptr<Ranks> ranks_along(const StageGrid& stage, int axis) {
  const Lattice& block = stage.lattice;
  const Index line = shifted(block.place, axis, -block.place[axis]);
  return stage.ranks.group((line[2] * block.ranks[1] + line[1]) * block.ranks[0] + line[0],
                           block.place[axis]);
}

}  // namespace

HorizontalTransform::HorizontalTransform(const StageGrid& stage, const ColumnJacobian& shape)
    : lattice_(&stage.lattice),
      vertical_(shape.vertical),
      horizontal_(shape.horizontal),
      length_(stage.lattice.cells[horizontal_[0]]),
      wavenumbers_(length_ / 2 + 1),
      fields_(shape.fields),
      along_rows_(horizontal_[0] == 0),
      staged_rows_(along_rows_ ? 1 : length_),
      field_stride_(round_up(stage.lattice.size[0])),
      // An odd number of cache lines, so that a line across the rows does not evict itself.
      row_stride_(((fields_ + 1) * field_stride_) | simd_lanes),
      to_planes_(*ranks_along(stage, horizontal_[1]), stage.lattice.size[vertical_] * fields_,
                 stage.lattice.cells[horizontal_[1]], 1, wavenumbers_),
      to_columns_(*ranks_along(stage, vertical_), 1, shape.levels, fields_,
                  stage.lattice.cells[horizontal_[1]] * to_planes_.count()),
      staged_(staged_rows_ * row_stride_),
      packed_(std::size_t{2} * length_),
      line_(packed_.size() + 2),
      parts_(std::size_t{2} * round_up(length_ + 1)),
      spare_(line_.size()) {
  const Lattice& block = stage.lattice;
  spectrum_.resize(std::size_t{2} * block.size[vertical_] * fields_ * block.size[horizontal_[1]] *
                   wavenumbers_);
  planes_ = to_planes_.forward(as_complex(spectrum_));

  void* real = along_rows_ ? packed_.data() : staged_.data();
  const int stride = along_rows_ ? 1 : static_cast<int>(row_stride_ / 2);
  line_plans_ = {Fft::complex(true, {length_, stride, 1}, {}, real, line_.data()),
                 Fft::complex(false, {length_, 1, stride}, {}, line_.data(), real)};
  const int across = block.cells[horizontal_[1]];
  const int count = to_planes_.count();
  if (across > 1 && count > 0) {
    for (const int direction : {0, 1}) {
      plane_plans_[direction] = Fft::complex(
          direction == 0, {across, count, count},
          {{block.size[vertical_] * fields_, across * count, across * count}, {count, 1, 1}},
          planes_, planes_);
    }
  }
}

std::array<double, 2> HorizontalTransform::phases(int mode) const {
  const int index = to_columns_.first() + mode;
  const int first = to_planes_.first() + index % to_planes_.count();
  const int second = index / to_planes_.count();
  return {2 * constants::pi * first / length_,
          2 * constants::pi * second / lattice_->cells[horizontal_[1]]};
}

template <class Visit>
void HorizontalTransform::for_pairs(int first_row, const Visit& visit) {
  const Lattice& block = *lattice_;
  const auto amplitudes = [&](const Index& cell, int field) {
    const std::size_t plane = std::size_t{1} * cell[vertical_] * fields_ + field;
    return field < fields_ && cell[0] < block.size[0]
               ? as_complex(spectrum_) +
                     (plane * block.size[horizontal_[1]] + cell[horizontal_[1]]) * wavenumbers_
               : as_complex(spare_);
  };
  const Index start = block.row_start(first_row);
  if (along_rows_) {  // Partners are two fields of the row.
    for (int field = 0; field < fields_; field += 2) {
      visit(&staged_[field * field_stride_], amplitudes(start, field),
            amplitudes(start, field + 1));
    }
    return;
  }
  for (int field = 0; field < fields_; ++field) {  // Partners lie side by side in every row.
    for (Index cell = start; cell[0] < block.size[0]; cell[0] += 2) {
      visit(&staged_[field * field_stride_ + cell[0]], amplitudes(cell, field),
            amplitudes(shifted(cell, 0, 1), field));
    }
  }
}

void HorizontalTransform::separate(Complex* first, Complex* second) {
  const Out real = parts_.data();
  const Out imaginary = real + parts_.size() / 2;
  vectorized(length_, [=, line = line_.data()](std::ptrdiff_t k) {
    real[k] = line[2 * k];
    imaginary[k] = line[2 * k + 1];
  });
  real[length_] = real[0];
  imaginary[length_] = imaginary[0];
  const double scale = 0.5 / length_ / lattice_->cells[horizontal_[1]];
  vectorized(wavenumbers_, [=, n = length_, a = reinterpret_cast<Out>(first),
                            b = reinterpret_cast<Out>(second)](std::ptrdiff_t k) {
    a[2 * k] = scale * (real[k] + real[n - k]);
    a[2 * k + 1] = scale * (imaginary[k] - imaginary[n - k]);
    b[2 * k] = scale * (imaginary[k] + imaginary[n - k]);
    b[2 * k + 1] = scale * (real[n - k] - real[k]);
  });
}

void HorizontalTransform::merge(const Complex* first, const Complex* second) {
  const Out real = parts_.data();
  const Out imaginary = real + parts_.size() / 2;
  const auto a = reinterpret_cast<In>(first);
  const auto b = reinterpret_cast<In>(second);
  vectorized((length_ + 1) / 2, [=, n = length_](std::ptrdiff_t k) {
    real[k] = a[2 * k] - b[2 * k + 1];
    imaginary[k] = a[2 * k + 1] + b[2 * k];
    real[n - k] = a[2 * k] + b[2 * k + 1];
    imaginary[n - k] = b[2 * k] - a[2 * k + 1];
  });
  // These amplitudes are real but for rounding, which must not leak into the partner.
  for (const int k : {0, length_ % 2 == 0 ? length_ / 2 : 0}) {
    real[k] = first[k].real();
    imaginary[k] = second[k].real();
  }
  vectorized(length_, [=, line = line_.data()](std::ptrdiff_t k) {
    line[2 * k] = real[k];
    line[2 * k + 1] = imaginary[k];
  });
}

Complex* HorizontalTransform::forward(const StageVector& vector) {
  for (int row = 0; row < lattice_->rows(); row += staged_rows_) {
    for (int r = 0; r < staged_rows_; ++r) {
      const Out waves = &staged_[r * row_stride_];
      vector.read(row + r, waves, field_stride_);
    }
    for_pairs(row, [&](Out line, Complex* first, Complex* second) {
      if (along_rows_) {
        vectorized(length_,
                   [=, packed = packed_.data(), partner = line + field_stride_](std::ptrdiff_t i) {
                     packed[2 * i] = line[i];
                     packed[2 * i + 1] = partner[i];
                   });
      }
      line_plans_[0](along_rows_ ? packed_.data() : line, line_.data());
      separate(first, second);
    });
  }
  to_planes_.forward(as_complex(spectrum_));
  if (plane_plans_[0]) {
    plane_plans_[0]();
  }
  return to_columns_.forward(planes_);
}

void HorizontalTransform::backward(const StageVector& vector) {
  to_columns_.backward(planes_);
  if (plane_plans_[1]) {
    plane_plans_[1]();
  }
  to_planes_.backward(as_complex(spectrum_));
  std::fill(spare_.begin(), spare_.end(), 0.0);
  for (int row = 0; row < lattice_->rows(); row += staged_rows_) {
    for_pairs(row, [&](Out line, Complex* first, Complex* second) {
      merge(first, second);
      line_plans_[1](line_.data(), along_rows_ ? packed_.data() : line);
      if (along_rows_) {
        vectorized(length_,
                   [=, packed = packed_.data(), partner = line + field_stride_](std::ptrdiff_t i) {
                     line[i] = packed[2 * i];
                     partner[i] = packed[2 * i + 1];
                   });
      }
    });
    for (int r = 0; r < staged_rows_; ++r) {
      vector.write(row + r, &staged_[r * row_stride_], field_stride_);
    }
  }
  // Lines without a partner left rounding in its place, which must not reach the next call.
  std::fill(staged_.begin(), staged_.end(), 0.0);
}

}  // namespace poise
