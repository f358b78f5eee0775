#include "horizontal/transforms.hpp"

namespace horizontal {

using poise::Out;

/// Neighbours a and b have been transformed as z = a + i b.
void Hartley::apply(double scale) {
  const int other = 3 - axis_;
  const int length = pencils_->size(axis_);
  const auto width = static_cast<int>(pencils_->stride);
  for (int n = pencils_->own.lower[other]; n < pencils_->own.upper[other]; ++n) {
    const auto line = [&](int k) {
      return axis_ == 1 ? pencils_->line(k, n) : pencils_->line(n, k);
    };
    for (int k = 0; k < length; ++k) {
      std::copy_n(line(k), width, fft_.row(k));
    }
    fft_.forward();
    poise::with_widest_vectors([&] {
      for (int m = 0; m < length; ++m) {
        poise::each(width / 2, [scale, out = line(m), ahead = fft_.mode(m),
                                behind = fft_.mode(m > 0 ? length - m : 0)](std::ptrdiff_t pair) {
          const std::ptrdiff_t i = 2 * pair;
          out[i] = scale * ((ahead[i] + behind[i]) - (ahead[i + 1] - behind[i + 1]));
          out[i + 1] = scale * ((ahead[i + 1] + behind[i + 1]) + (ahead[i] - behind[i]));
        });
      }
    });
  }
}

Basis::Basis(const Chain& chain) : first(chain.first) {
  const std::size_t count = chain.weights.size();
  if (count == 0) {
    return;
  }
  std::vector<double> matrix(count * count);
  bool leaks = chain.links.front() + chain.links.back() > 0;
  for (std::size_t j = 0; j < count; ++j) {
    const double extra = chain.extra.empty() ? 0 : chain.extra[j];
    leaks = leaks || extra > 0;
    matrix[j * count + j] += extra;
    for (const std::size_t side : {0, 1}) {
      const double link = chain.links[j + side] / chain.weights[j];
      matrix[j * count + j] += link;
      if (j != side * (count - 1)) {
        matrix[j * count + j + 2 * side - 1] -= link;
      }
    }
  }
  vectors = {matrix, chain.weights, !leaks};
  const std::size_t kinds = vectors.halves.size();
  for (std::size_t wave = 0; wave < count; ++wave) {
    const std::size_t column = vectors.halves[wave % kinds].first + wave / kinds;
    double value = 0;
    for (std::size_t at = 0; at < matrix.size(); ++at) {
      if (matrix[at] != 0) {
        value += vectors.analysis[at / count * vectors.stride + column] * matrix[at] *
                 vectors.synthesis[at % count * vectors.stride + column];
      }
    }
    eigenvalues.push_back(wave == 0 && !leaks ? 0 : value);
  }
}

Expansion::Expansion(Pencils& pencils, int axis, const Bases& bases)
    : pencils_(&pencils), axis_(axis), copy_(pencils.stride * pencils.size(axis)) {
  for (int n = pencils.own.lower[3 - axis]; n < pencils.own.upper[3 - axis]; ++n) {
    bases_.push_back(bases(n));
  }
}

void Expansion::apply(bool forward) {
  const auto width = static_cast<std::ptrdiff_t>(pencils_->stride);
  const std::ptrdiff_t stride = axis_ == 1 ? width : width * pencils_->size(1);
  for (int n = pencils_->own.lower[3 - axis_]; const Basis* basis : bases_) {
    const Out lines = axis_ == 1 ? pencils_->line(0, n++) : pencils_->line(n++, 0);
    if (basis == nullptr) {
      continue;
    }
    const poise::Harmonics& vectors = basis->vectors;
    const Out points = lines + basis->first * stride;
    const auto waves = static_cast<int>(basis->eigenvalues.size());
    const auto kinds = static_cast<int>(vectors.halves.size());
    for (int j = 0; j < (forward ? vectors.count : waves); ++j) {
      std::copy_n((forward ? points : lines) + j * stride, width, &copy_[j * width]);
    }
    for (int j = 0; j < pencils_->size(axis_) && !forward; ++j) {
      if (j < basis->first || j >= basis->first + vectors.count) {
        std::fill_n(lines + j * stride, width, 0.0);
      }
    }
    const auto columns = static_cast<int>(width);
    if (forward && kinds > 1) {
      poise::RingRows{copy_.data(), vectors.count, columns, width}.fold(1);
    }
    for (int kind = 0; kind < kinds && vectors.count > 0; ++kind) {
      const auto [first, count] = vectors.halves[kind];
      const int kept = (waves - kind + kinds - 1) / kinds;
      const std::size_t corner = std::size_t{1} * first * vectors.stride + first;
      const poise::MatrixProduct product =
          forward ? poise::MatrixProduct{kept,
                                         count,
                                         columns,
                                         {&vectors.analysis[corner], 1, vectors.stride},
                                         &copy_[first * width],
                                         width,
                                         lines + kind * stride,
                                         kinds * stride}
                  : poise::MatrixProduct{count,
                                         kept,
                                         columns,
                                         {&vectors.synthesis[corner], vectors.stride, 1},
                                         &copy_[kind * width],
                                         kinds * width,
                                         points + first * stride,
                                         stride};
      product.set();
    }
    if (!forward && kinds > 1) {
      poise::RingRows{points, vectors.count, columns, stride}.unfold();
    }
  }
}

}  // namespace horizontal
