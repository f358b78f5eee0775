#include "harmonics.hpp"

#include <fftw3.h>

#include <numeric>
#include <poise/constants.hpp>

namespace surfaces {
namespace {

using poise::Vec3;
using poise::constants::pi;
using Complex = std::complex<double>;

/// Across the middle of a surface: a length, or an angle seen from the origin.
double extent(const Surface& surface, int direction, bool round) {
  const int pieces = 4 * surface.points[direction];
  const auto point = [&](int k) {
    const double along = 1.0 * k / pieces;
    return direction == 0 ? surface.position(along, 0.5) : surface.position(0.5, along);
  };
  double sum = 0;
  for (int k = 0; k < pieces; ++k) {
    const Vec3 from = point(k);
    const Vec3 to = point(k + 1);
    sum += round ? std::atan2(norm(cross(from, to)), dot(from, to)) : norm(to - from);
  }
  return sum;
}

/// Of index k in a transform of n points.
int signed_index(int k, int n) { return 2 * k > n ? k - n : k; }

}  // namespace

Harmonics::Harmonics(Surface layer, bool round, const poise::Flow& flow)
    : surface_(std::move(layer)), rank_(flow.rank()), ranks_(flow.rank_count()), round_(round) {
  const std::array<int, 2>& points = surface_.points;
  for (int j = 0; j < points[1]; ++j) {
    for (int i = 0; i < points[0]; ++i) {
      tangents_.push_back(surface_.tangents(i, j));
    }
  }
  width_ = INFINITY;
  double highest = 0;
  for (int direction = 0; direction < surface_.dimension; ++direction) {
    const double fundamental = 2 * pi / extent(surface_, direction, round);
    const bool whole = round && std::abs(fundamental - std::round(fundamental)) < 1e-4;
    fundamentals_[direction] = whole ? std::round(fundamental) : fundamental;
    width_ = std::min(width_, fundamentals_[direction]);
    highest = std::hypot(highest, std::floor(points[direction] / 2.0) * fundamentals_[direction]);
  }
  bins_ = static_cast<int>(std::lround(highest / width_)) + 1;
  sphere_ = round && fundamentals_ == std::array{2.0, surface_.axisymmetric ? 0.0 : 1.0};
  if (!sphere_) {
    const double total = std::reduce(surface_.weights.begin(), surface_.weights.end());
    for (double& weight : surface_.weights) {
      weight = std::sqrt(weight / total / static_cast<double>(surface_.size()));
    }
    return;
  }
  // Fejer's first rule, which is exact for the product of two degrees below half of the rings.
  bins_ = points[0] + 1;
  width_ = 1;
  std::ranges::fill(surface_.weights, 1.0 / points[1]);
  for (int ring = 0; ring < points[0]; ++ring) {
    const double theta = pi * (ring + 0.5) / points[0];
    double sum = 1;
    for (int k = 1; 2 * k <= points[0]; ++k) {
      sum -= 2 * std::cos(2 * k * theta) / (4.0 * k * k - 1);
    }
    cosines_.push_back(std::cos(theta));
    sines_.push_back(std::sin(theta));
    quadrature_.push_back(sum / points[0]);
  }
}

double Harmonics::spanning(double cells) const {
  double highest = INFINITY;
  for (int direction = 0; direction < surface_.dimension; ++direction) {
    highest = std::min(highest, fundamentals_[direction] * surface_.points[direction] / cells);
  }
  return highest;
}

poise::Series Harmonics::wavenumbers(int bins) const {
  std::vector<double> values(bins);
  for (int bin = 0; bin < bins; ++bin) {
    values[bin] = bin * width_;
  }
  return {"wavenumber", round_ ? "1" : "1/cm", values};
}

/// On a sphere only round the rings. The orders of other ranks are zero.
Harmonics::Coefficients Harmonics::transform(const std::vector<double>& values) const {
  Coefficients data(values.size());
  const int first = surface_.points[0];
  const int second = surface_.points[1];
  const auto in_place = [&](Complex* start, int length, int stride, int count) {
    auto* const array = reinterpret_cast<fftw_complex*>(start);
    constexpr unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED;  // The same plan every time.
    const int next = stride == 1 ? first * ranks_ : 1;
    fftw_plan plan = fftw_plan_many_dft(1, &length, count, array, nullptr, stride, next, array,
                                        nullptr, stride, next, FFTW_FORWARD, flags);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
  };
  const int own = (second - rank_ + ranks_ - 1) / ranks_;
  constexpr int few = 8;  // orders, which are cheaper one by one than all by an FFT
  if (own > few && first > 1) {
    std::ranges::transform(values, surface_.weights, data.begin(), std::multiplies());
    in_place(data.data(), second, first, first);
  }
  for (int order = 0; order < second; ++order) {
    Complex* const mode = &data[std::size_t{1} * order * first];
    if (!owns(order)) {
      std::fill_n(mode, first, 0.0);
    }
    for (int k = 0; k < second && owns(order) && (own <= few || first == 1); ++k) {
      const Complex turn = std::polar(1.0, -2 * pi * (k * order % second) / second);
      for (int i = 0; i < first; ++i) {
        mode[i] += turn * (values[k * first + i] * surface_.weights[k * first + i]);
      }
    }
  }
  if (!sphere_ && own > 0) {
    in_place(&data[std::size_t{1} * rank_ * first], first, 1, own);
  }
  return data;
}

/// They are normalised to a mean square of one.
void Harmonics::for_each_harmonic(int bins,
                                  const std::function<void(const Legendre&)>& visit) const {
  const int rings = surface_.points[0];
  const int degrees = std::min(bins, rings);
  std::vector<double> diagonal(rings, 1.0);
  for (int m = 0; m < degrees && 2 * m < surface_.points[1]; ++m) {
    for (int ring = 0; ring < rings && m > 0; ++ring) {
      diagonal[ring] *= std::sqrt(1 + 0.5 / m) * sines_[ring];
    }
    if (!owns(m)) {
      for (int l = m; l < degrees; ++l) {
        visit({l, m, {}, {}});
      }
      continue;
    }
    const auto step = [m](int l) { return std::sqrt((1.0 * l * l - m * m) / (4.0 * l * l - 1)); };
    std::vector<double> values = diagonal;
    std::vector<double> lower(rings);
    for (int l = m; l < degrees; ++l) {
      visit({l, m, values, lower});
      const double below = l > m ? step(l) : 0;
      const double above = step(l + 1);
      for (int ring = 0; ring < rings; ++ring) {
        lower[ring] = (cosines_[ring] * values[ring] - below * lower[ring]) / above;
      }
      std::swap(values, lower);
    }
  }
}

std::vector<Harmonics::Mode> Harmonics::modes(const std::vector<double>& values, int bins) const {
  Coefficients data = transform(values);
  const std::size_t first = surface_.points[0];
  std::vector<Mode> found;
  if (sphere_) {
    for_each_harmonic(bins, [&](const Legendre& harmonic) {
      Complex sum;
      for (std::size_t ring = 0; ring < harmonic.values.size(); ++ring) {
        sum += quadrature_[ring] * harmonic.values[ring] * data[harmonic.order * first + ring];
      }
      // Each takes its part away, or the highest degrees would see an alias of it.
      for (std::size_t ring = 0; ring < harmonic.values.size(); ++ring) {
        data[harmonic.order * first + ring] -= sum * harmonic.values[ring];
      }
      found.push_back({harmonic.degree, sum * std::sqrt(harmonic.order > 0 ? 2 : 1)});
    });
    return found;
  }
  for_each_wave(bins, [&](std::size_t at, const Vec3& /*wave*/, int bin, double factor) {
    found.push_back({bin, data[at] * factor});
  });
  return found;
}

void Harmonics::for_each_wave(
    int bins, const std::function<void(std::size_t, const Vec3&, int, double)>& visit) const {
  const std::array<int, 2>& n = surface_.points;
  const std::size_t first = n[0];
  for (int j = 0; j < n[1]; ++j) {
    for (int i = 0; i < n[0]; ++i) {
      const std::size_t at = j * first + i;
      const std::size_t conjugate = (n[1] - j) % n[1] * first + (n[0] - i) % n[0];
      const Vec3 wave{signed_index(i, n[0]) * fundamentals_[0],
                      signed_index(j, n[1]) * fundamentals_[1]};
      const auto bin = static_cast<int>(std::lround(std::hypot(wave[0], wave[1]) / width_));
      if (at <= conjugate && bin < bins) {
        visit(at, wave, bin, std::sqrt(at < conjugate ? 2 : 1));
      }
    }
  }
}

std::vector<Harmonics::Mode> Harmonics::spreading_modes(
    const std::array<std::vector<double>, 3>& vector, int bins) const {
  std::array<std::vector<double>, 2> along;
  along.fill(std::vector<double>(surface_.size()));
  for (std::size_t point = 0; point < surface_.size(); ++point) {
    for (int direction = 0; direction < surface_.dimension; ++direction) {
      along[direction][point] =
          dot(tangents_[point][direction], {vector[0][point], vector[1][point], vector[2][point]});
    }
  }
  std::vector<Mode> found;
  if (sphere_) {
    for_each_vector_harmonic(along[0], along[1], bins,
                             [&](int degree, Complex spreading, Complex /*turning*/) {
                               found.push_back({degree, spreading});
                             });
    return found;
  }
  const std::array parts{transform(along[0]), transform(along[1])};
  for_each_wave(bins, [&](std::size_t at, const Vec3& wave, int bin, double factor) {
    const Vec3 unit = norm(wave) > 0 ? (1 / norm(wave)) * wave : Vec3{1, 0};
    found.push_back({bin, factor * (unit[0] * parts[0][at] + unit[1] * parts[1][at])});
  });
  return found;
}

/// There are two of each degree and order: a gradient, and that turned by 90 degrees.
void Harmonics::for_each_vector_harmonic(
    const std::vector<double>& south, const std::vector<double>& east, int bins,
    const std::function<void(int, Complex, Complex)>& visit) const {
  Coefficients first = transform(south);
  Coefficients second = transform(east);
  const std::size_t rings = surface_.points[0];
  for_each_harmonic(bins, [&](const Legendre& harmonic) {
    const double l = harmonic.degree;
    const double m = harmonic.order;
    if (l == 0 || harmonic.values.empty()) {
      visit(harmonic.degree, {}, {});
      return;
    }
    const double coupling = std::sqrt((2 * l + 1) * (l * l - m * m) / (2 * l - 1));
    const double scale = 1 / std::sqrt(l * (l + 1));
    const auto for_each_ring = [&](const auto& work) {
      for (std::size_t ring = 0; ring < rings; ++ring) {
        const double factor = scale / sines_[ring];
        const double value = harmonic.values[ring];
        const std::size_t at = harmonic.order * rings + ring;
        work(quadrature_[ring],
             factor * (l * cosines_[ring] * value - coupling * harmonic.lower[ring]),
             Complex(0, factor * m * value), first[at], second[at]);
      }
    };
    Complex spreading;
    Complex turning;
    for_each_ring([&](double weight, double slope, Complex round, Complex down, Complex along) {
      spreading += weight * (slope * down - round * along);
      turning -= weight * (round * down + slope * along);
    });
    for_each_ring(
        [&](double /*weight*/, double slope, Complex round, Complex& down, Complex& along) {
          down -= slope * spreading + round * turning;
          along -= round * spreading - slope * turning;
        });
    const double factor = std::sqrt(m > 0 ? 2 : 1);
    visit(harmonic.degree, factor * spreading, factor * turning);
  });
}

std::vector<double> Harmonics::power(const std::array<std::vector<double>, 3>& vector) const {
  std::vector<double> power(bins_);
  for (int component = 0; component < (sphere_ ? 1 : 3); ++component) {
    for (const Mode& mode : modes(vector[component], bins_)) {
      power[mode.bin] += std::norm(mode.amplitude);
    }
  }
  if (sphere_) {
    for_each_vector_harmonic(vector[1], vector[2], bins_,
                             [&](int degree, Complex spreading, Complex turning) {
                               power[degree] += std::norm(spreading) + std::norm(turning);
                             });
    // The cells near the poles are narrower than the highest degree. The last bin has that rest.
    double rest = -std::reduce(power.begin(), power.end());
    for (const std::vector<double>& component : vector) {
      for (std::size_t point = rank_; point < component.size(); point += ranks_) {
        rest += quadrature_[point % quadrature_.size()] * surface_.weights[point] *
                component[point] * component[point];
      }
    }
    power.back() = rest;
  }
  return power;
}

void Layers::setup(const poise::Grid& grid) {
  if (grid.dimension() == 1) {
    throw poise::InputError("a 1D grid has no waves along its layers");
  }
  grid_ = &grid;
  settle_heights(grid, heights_);
}

const std::vector<Harmonics>& Layers::operator()(const poise::Survey& survey) const {
  while (layers_.size() < heights_.size()) {
    layers_.emplace_back(Surface::at_height(survey, *grid_, heights_[layers_.size()]),
                         grid_->is_curved(), survey.flow());
  }
  return layers_;
}

poise::Series Layers::heights(const poise::Survey& survey) const {
  std::vector<double> found;
  for (const Harmonics& layer : (*this)(survey)) {
    found.push_back(survey.layers().heights[layer.surface().layer]);
  }
  return {"height", "cm", found};
}

}  // namespace surfaces
