#include "transforms.hpp"

#include <poise/constants.hpp>

namespace gravity {
namespace {

using poise::Out;

/// The eigenvectors of the Laplacian between the rings, which are orthonormal under their volumes.
poise::Harmonics harmonics_of(int order, int rings) {
  const std::size_t count = rings;
  const auto sine = [step = poise::constants::pi / rings](double place) {
    return std::sin(place * step);
  };
  const double turning = std::pow(order * poise::constants::pi / rings, 2);
  std::vector<double> matrix(count * count);
  std::vector<double> weights;
  for (int j = 0; j < rings; ++j) {
    const double own = weights.emplace_back(sine(j + 0.5));
    matrix[j * count + j] = turning / (own * own);
    for (const int other : {j - 1, j + 1}) {
      if (other >= 0 && other < rings) {
        const double link = sine(std::max(j, other)) / own;
        matrix[j * count + j] += link;
        matrix[j * count + other] = -link;
      }
    }
  }
  return {std::move(matrix), weights, order == 0};
}

}  // namespace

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

Legendre::Legendre(Pencils& pencils, const Symmetry& symmetry)
    : pencils_(&pencils), symmetry_(&symmetry), copy_(pencils.stride * pencils.size(1)) {
  for (int k = pencils.own.lower[2]; k < pencils.own.upper[2]; ++k) {
    const auto order = static_cast<int>(symmetry.wavenumber(2, k));
    if (symmetry.keeps(2, k) && !harmonics_.contains(order)) {
      harmonics_[order] = harmonics_of(order, pencils.size(1));
    }
  }
}

void Legendre::apply(bool forward) {
  const int rings = pencils_->size(1);
  const auto stride = static_cast<std::ptrdiff_t>(pencils_->stride);
  for (int k = pencils_->own.lower[2]; k < pencils_->own.upper[2]; ++k) {
    const Out lines = pencils_->line(0, k);
    const auto found = harmonics_.find(static_cast<int>(symmetry_->wavenumber(2, k)));
    if (found == harmonics_.end()) {
      continue;
    }
    const auto& [order, basis] = *found;
    const int degrees = symmetry_->highest + 1 - order;
    const auto kinds = static_cast<int>(basis.halves.size());
    const auto width = static_cast<int>(stride);
    std::copy_n(lines, (forward ? rings : degrees) * stride, copy_.data());
    if (forward && kinds > 1) {
      poise::RingRows{copy_.data(), rings, width, stride}.fold(1);
    }
    // Even and odd degrees take turns.
    for (int kind = 0; kind < kinds; ++kind) {
      const auto [first, count] = basis.halves[kind];
      const int kept = (degrees - kind + kinds - 1) / kinds;
      const std::size_t corner = std::size_t{1} * first * basis.stride + first;
      const poise::MatrixProduct product =
          forward ? poise::MatrixProduct{kept,
                                         count,
                                         width,
                                         {&basis.analysis[corner], 1, basis.stride},
                                         &copy_[first * stride],
                                         stride,
                                         lines + kind * stride,
                                         kinds * stride}
                  : poise::MatrixProduct{count,
                                         kept,
                                         width,
                                         {&basis.synthesis[corner], basis.stride, 1},
                                         &copy_[kind * stride],
                                         kinds * stride,
                                         lines + first * stride,
                                         stride};
      product.set();
    }
    if (!forward && kinds > 1) {
      poise::RingRows{lines, rings, width, stride}.unfold();
    }
  }
}

}  // namespace gravity
