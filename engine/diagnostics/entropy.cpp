#include "diagnostics/entropy.hpp"

#include <algorithm>
#include <limits>

namespace poise {
namespace {

/// log(1 + deviation/reference) = 2 artanh(z) as a series, which vectorises. It is NaN where the
/// first term left out would matter.
double short_logarithm(double deviation, double reference) {
  const double z = deviation / (2 * reference + deviation);
  const double s = z * z;
  const double series =
      1 + s * (1. / 3 + s * (1. / 5 + s * (1. / 7 + s * (1. / 9 + s * (1. / 11 + s * (1. / 13))))));
  return s < 0.006 ? 2 * z * series : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

void log_entropy_ratio(const CellRow& cells, Out result) {
  const In pressure = cells.deviation.pressure;
  const In density = cells.deviation.density;
  const In p0 = cells.background.pressure;
  const In rho0 = cells.background.density;
  const In gamma1 = cells.background.gamma1;
  vectorized(cells.count, [=](int i) {
    result[i] =
        short_logarithm(pressure[i], p0[i]) - gamma1[i] * short_logarithm(density[i], rho0[i]);
  });
  for (int i = 0; i < cells.count; ++i) {
    if (std::isnan(result[i])) {
      result[i] = std::log1p(pressure[i] / p0[i]) - gamma1[i] * std::log1p(density[i] / rho0[i]);
    }
  }
}

void entropy_deviation(const CellRow& cells, Out result) {
  log_entropy_ratio(cells, result);
  std::transform(result, result + cells.count, result, [](double x) { return std::expm1(x); });
}

}  // namespace poise
