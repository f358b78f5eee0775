#include "hydro/long_waves.hpp"

#include <numbers>

#include "support/matrix.hpp"

namespace poise {

LongWaves::LongWaves(const Model& model, int scalars)
    : model_(&model),
      scalars_(scalars),
      rings_(model.block.dimension == 3 ? model.block.cells[1] : 1) {
  std::vector<double> volumes(rings_);
  for (int ring = 0; ring < rings_; ++ring) {
    volumes[ring] = model.mesh.geometry.volume({0, ring, 0});
  }
  halves_ = halves_of(
      rings_, rings_ > 1 && is_mirrored(volumes, 1e-13) &&
                  std::abs(model.inner.north + model.inner.south - std::numbers::pi) < 1e-13);
}

double LongWaves::order(int mode, int spin) const {
  // Rounded, so that the harmonics do not depend on which mode has asked for them first.
  const double exact = std::abs(mode * 2 * std::numbers::pi / model_->inner.span + spin);
  return std::round(1000 * exact) / 1000;
}

double LongWaves::cost(int mode, const Degrees& degrees) const {
  const int highest = std::ranges::max(degrees);
  const double lowest = order(mode, mode > 0 ? -1 : 0);
  return LayerHarmonics::fits(lowest, highest) ? highest + 2 - lowest : 0;
}

void LongWaves::select(const Expansion& part, const Degrees& degrees) {
  with_widest_vectors([&] {
    for (int l = 0; l < part.count; ++l) {
      // The mode of layer a is (z_m + z*_-m)/2.
      std::array<double, simd_lanes> kept{};
      std::array<double, simd_lanes> mean{};
      std::array<double, simd_lanes> half_gap{};
      for (int i = 0; i < simd_lanes; ++i) {
        kept[i] = LayerHarmonics::fits(part.harmonics->degrees[l], degrees[i]) ? -0.5 : 0;
      }
      for (int i = 0; i < simd_lanes; ++i) {
        mean[i] = kept[i] + kept[i ^ 1];
        half_gap[i] = kept[i] - kept[i ^ 1];
      }
      const Out ahead = part.amplitudes + std::ptrdiff_t{l} * part.columns;
      const Out behind = ahead + std::ptrdiff_t{part.count} * part.columns;
      for (int first = 0; first < part.columns; first += simd_lanes) {
#pragma omp simd
        for (int i = 0; i < simd_lanes; ++i) {
          const double one = ahead[first + i];
          const double other = behind[first + i];
          ahead[first + i] = mean[i] * one + half_gap[i] * other;
          behind[first + i] = mean[i] * other + half_gap[i] * one;
        }
      }
      // Of s outward and e round the axis, the higher order has s + i e in a positive mode.
      for (int first = 0; first < part.columns && part.spin != 0; first += 2 * simd_lanes) {
        for (const int sign : {1, -1}) {
          const Out s = (sign > 0 ? ahead : behind) + first;
          const Out e = s + simd_lanes;
          const double turn = sign * part.spin;
          for (int i = 0; i < simd_lanes; i += 2) {
            const double real = 0.5 * (s[i] - turn * e[i + 1]);
            const double imaginary = 0.5 * (s[i + 1] + turn * e[i]);
            s[i] = real;
            s[i + 1] = imaginary;
            e[i] = turn * imaginary;
            e[i + 1] = -turn * real;
          }
        }
      }
    }
  });
}

const LayerHarmonics& LongWaves::harmonics_of(double order, RingRange half) {
  return harmonics_
      .try_emplace({std::lround(1000 * order), half.first, half.count}, *model_, order, half)
      .first->second;
}

void LongWaves::remove(int mode, const Degrees& degrees, Out rings, std::ptrdiff_t stride) {
  const auto remove_from = [&](RingRange half) {
    if (mode == 0) {
      remove_mean(degrees, half, rings + half.first * stride, stride);
    } else {
      remove_wave(mode, degrees, half, rings + half.first * stride, stride);
    }
  };
  // Folding takes as long as a few harmonics do.
  if (constexpr double fewest = 12; halves_.size() == 1 || cost(mode, degrees) < fewest) {
    remove_from({0, rings_});
    return;
  }
  const RingRows rows{rings, rings_, (mode == 0 ? 1 : 2) * model_->layout.fields() * simd_lanes,
                      stride};
  rows.fold(0.5);
  std::ranges::for_each(halves_, remove_from);
  rows.unfold();
}

/// It is real, so layers do not mix. A vector's components across the axis are of order one.
void LongWaves::remove_mean(const Degrees& degrees, RingRange half, Out rings,
                            std::ptrdiff_t stride) {
  const int ring_count = half.count;
  const std::array<int, 3> ends{0, scalars_ * simd_lanes, model_->layout.fields() * simd_lanes};
  for (const int order : {0, 1}) {
    const LayerHarmonics& harmonics = harmonics_of(order, half);
    const int count = harmonics.count_to(std::ranges::max(degrees));
    const int columns = ends[order + 1] - ends[order];
    AlignedDoubles& room = amplitudes_[0];
    room.resize(std::max(room.size(), std::size_t{1} * count * columns));
    const Out values = rings + ends[order];
    MatrixProduct{count,  ring_count, columns,     {harmonics.analysis.data(), ring_count, 1},
                  values, stride,     room.data(), columns}
        .set();
    with_widest_vectors([&] {
      for (int l = 0; l < count; ++l) {
        std::array<double, simd_lanes> kept{};
        for (int i = 0; i < simd_lanes; ++i) {
          kept[i] = LayerHarmonics::fits(harmonics.degrees[l], degrees[i]) ? -1 : 0;
        }
        for (int first = l * columns; first < (l + 1) * columns; first += simd_lanes) {
          each(simd_lanes, [&kept, out = &room[first]](int i) { out[i] *= kept[i]; });
        }
      }
    });
    MatrixProduct{ring_count,  count,   columns, {harmonics.synthesis.data(), 1, ring_count},
                  room.data(), columns, values,  stride}
        .add();
  }
}

void LongWaves::remove_wave(int mode, const Degrees& degrees, RingRange half, Out rings,
                            std::ptrdiff_t stride) {
  const Block& block = model_->block;
  const int ring_count = half.count;
  const int across = scalars_ * simd_lanes;
  const int all = model_->layout.fields() * simd_lanes;
  const int highest = std::ranges::max(degrees);
  // The shortest wave is its own opposite, and so turns neither way.
  const bool shortest = 2 * mode == block.cells[block.dimension - 1];
  std::array<Expansion, 3> parts{};
  for (int spin = -1; spin <= 1; ++spin) {
    const double own = order(mode, spin);
    if (!LayerHarmonics::fits(own, highest) || (shortest && spin != 0)) {
      continue;
    }
    const LayerHarmonics& harmonics = harmonics_of(own, half);
    const int count = harmonics.count_to(highest);
    const int first = spin == 0 ? 0 : across;
    const int columns = (spin == 0 && !shortest ? across : all) - first;
    AlignedDoubles& room = amplitudes_[spin + 1];
    room.resize(std::max(room.size(), std::size_t{2} * count * columns));
    parts[spin + 1] = {spin, &harmonics, count, first, columns, room.data()};
    for (const std::ptrdiff_t side : {0, 1}) {
      MatrixProduct{count,
                    ring_count,
                    columns,
                    {harmonics.analysis.data(), ring_count, 1},
                    rings + side * all + first,
                    stride,
                    room.data() + side * count * columns,
                    columns}
          .set();
    }
    select(parts[spin + 1], degrees);
  }
  for (const Expansion& part : parts) {
    for (std::ptrdiff_t side = 0; side < 2 && part.count > 0; ++side) {
      MatrixProduct{ring_count,
                    part.count,
                    part.columns,
                    {part.harmonics->synthesis.data(), 1, ring_count},
                    part.amplitudes + side * part.count * part.columns,
                    part.columns,
                    rings + side * all + part.first,
                    stride}
          .add();
    }
  }
}

}  // namespace poise
