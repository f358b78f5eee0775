// The linear stability of a case's scheme about its background.
#pragma once

#include <functional>
#include <limits>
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

/// One field of a mode, without dimension.
struct ModeField {
  std::string name;
  /// Against height. Where modes do not separate, this is each layer's rms.
  std::vector<Complex> amplitudes;
  /// Where they do not: its value in each cell.
  std::vector<double> cells = {};
};

struct Stability {
  bool separable = true;  ///< into horizontal waves
  /// The fastest mode of each wave, or else the leading modes.
  std::vector<Growth> spectrum;
  Growth fastest;
  double noise = 0;               ///< slower growth than this, in 1/s, may be rounding
  double brunt_vaisala_time = 0;  ///< infinite if no cell is stable
  double rotation_period = 0;     ///< infinite if the frame does not turn
  std::vector<std::string> horizontal_axes;
  int vertical_axis = 0;
  std::vector<double> heights;
  /// Of the fastest mode: the Mach numbers along the axes, and the relative
  /// deviations of density and pressure. The largest amplitude of all is one. Then any fields
  /// that physics advances, likewise.
  std::vector<ModeField> shape;
};

struct StabilityOptions {
  int max_waves = std::numeric_limits<int>::max();  ///< across the box
  double periods = 1000;  ///< for which waves are followed where modes do not separate
};

/// Gets the number of parts done, and of all.
using StabilityProgress = std::function<void(std::size_t, std::size_t)>;

/// Separate waves are shared among all the cores that this process may use.
Stability analyse_stability(const Case& setup, const StabilityOptions& options,
                            const StabilityProgress& progress);

}  // namespace poise
