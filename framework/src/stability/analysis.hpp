// The linear stability of a case's scheme about its background.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "case/case.hpp"
#include "stability/eigenvalues.hpp"

namespace poise {

/// Waves across the box, along each horizontal axis.
using WaveVector = std::array<int, 2>;

/// A mode goes as exp(eigenvalue t + 2 pi i wave . fraction of the box).
struct Growth {
  WaveVector wave;
  Complex eigenvalue;  ///< 1/s
};

/// One field of a mode against height, without dimension.
struct ModeField {
  std::string name;
  std::vector<Complex> amplitudes;
};

struct Stability {
  std::vector<Growth> spectrum;  ///< the fastest mode of each wave
  Growth fastest;
  double noise = 0;               ///< slower growth than this, in 1/s, may be rounding
  double brunt_vaisala_time = 0;  ///< infinite if no cell is stable
  std::vector<std::string> horizontal_axes;
  int vertical_axis = 0;
  std::vector<double> heights;
  /// Of the fastest mode: the vertical Mach number, then any horizontal ones, and the relative
  /// deviations of density and pressure. The largest amplitude of all is one.
  std::vector<ModeField> shape;
};

/// Gets the number of waves done, and of all.
using StabilityProgress = std::function<void(std::size_t, std::size_t)>;

/// Looks at up to `max_waves` across the box, on all the cores that this process may use. Throws
/// InputError unless the case is the same all along its horizontal axes.
Stability analyse_stability(const Case& setup, int max_waves, const StabilityProgress& progress);

}  // namespace poise
