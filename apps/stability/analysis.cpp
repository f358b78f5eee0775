#include "stability/analysis.hpp"

#include <sched.h>

#include <atomic>
#include <future>
#include <numbers>

#include "background/room.hpp"
#include "background/time_scales.hpp"
#include "shell/shell_inverse.hpp"
#include "stability/coupled_operator.hpp"
#include "stability/leading_modes.hpp"
#include "stability/mode_shape.hpp"
#include "stability/wave_operator.hpp"

namespace poise {
namespace {

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

std::vector<Growth> fastest_growth(const std::function<SquareMatrix(const WaveVector&)>& matrix,
                                   const std::vector<WaveVector>& waves,
                                   const StabilityProgress& progress) {
  std::vector<Growth> spectrum(waves.size());
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  const auto work = [&](bool reports) {
    for (std::size_t w = next++; w < waves.size(); w = next++) {
      const std::vector<Complex> values = eigenvalues(matrix(waves[w]));
      spectrum[w] = {waves[w], std::ranges::max(values, {}, [](Complex z) { return z.real(); })};
      ++done;
      if (reports) {
        progress(done, waves.size());
      }
    }
  };
  std::vector<std::future<void>> others(std::min<std::size_t>(usable_cores(), waves.size()) - 1);
  for (std::future<void>& other : others) {
    other = std::async(std::launch::async, work, false);
  }
  work(true);
  for (std::future<void>& other : others) {
    other.get();
  }
  return spectrum;
}

double real_part(const Growth& mode) { return mode.eigenvalue.real(); }

void analyse_waves(const Model& model, int max_waves, const StabilityProgress& progress,
                   Stability& result) {
  const WaveOperator scheme(model);
  result.spectrum = fastest_growth([&](const WaveVector& wave) { return scheme.matrix(wave); },
                                   scheme.distinct_waves(max_waves), progress);
  result.fastest = std::ranges::max(result.spectrum, {}, real_part);
  result.noise = scheme.noise();
  const ColumnJacobian& column = scheme.column();
  const std::vector<Complex> vector =
      eigenvector(scheme.matrix(result.fastest.wave), result.fastest.eigenvalue);
  result.shape = mode_shape(model, true, [&](const Index& cell, int field) {
    return vector[cell[column.vertical] * column.fields + field] * scheme.phase(field);
  });
}

/// The fastest mode of each azimuthal wavenumber, the fastest of all first.
LeadingModes azimuthal_modes(const GridOperator& scheme, int max_waves,
                             const StabilityProgress& progress) {
  std::vector<WaveVector> waves;
  for (int m = 0; m < scheme.azimuthal_modes() && m <= max_waves; ++m) {
    waves.push_back({m, 0});
  }
  std::vector<Growth> spectrum = fastest_growth(
      [&](const WaveVector& wave) { return scheme.matrix(wave[0]); }, waves, progress);
  std::ranges::stable_sort(spectrum, std::greater(), real_part);
  const int m = spectrum[0].wave[0];
  LeadingModes modes{{},
                     scheme.all_round(m, eigenvector(scheme.matrix(m), spectrum[0].eigenvalue)),
                     scheme.noise()};
  std::ranges::transform(spectrum, std::back_inserter(modes.eigenvalues), &Growth::eigenvalue);
  return modes;
}

void analyse_grid(const Model& model, const StabilityOptions& options,
                  const StabilityProgress& progress, Stability& result) {
  // Rotation is so slow beside buoyancy that only whole spectra tell a growth in each turn.
  GridOperator scheme(model, std::isfinite(result.rotation_period));
  const double shortest = std::min(result.brunt_vaisala_time, result.rotation_period / 2);
  const double period = std::isfinite(shortest) ? shortest : sound_crossing_time(model);
  const LeadingModes modes = scheme.azimuthal_modes() > 0
                                 ? azimuthal_modes(scheme, options.max_waves, progress)
                                 : leading_modes(scheme, period, options.periods, progress);
  for (const Complex eigenvalue : modes.eigenvalues) {
    result.spectrum.push_back({{}, eigenvalue});
  }
  result.fastest = result.spectrum.front();
  result.noise = modes.noise;
  std::vector<std::vector<Complex>> fields;
  for (int field = 0; field <= model.layout.heat(); ++field) {
    fields.push_back(scheme.field(modes.vector, field));
  }
  result.shape = mode_shape(model, false, [&](const Index& cell, int field) {
    return fields[field][model.block.position(cell)];
  });
}

void analyse_coupled(const Model& model, int max_waves, const StabilityProgress& progress,
                     Stability& result) {
  std::vector<int> axes = first_numbers(model.block.dimension);
  std::erase_if(axes, [&, shell = obstacle_to_shell(StageCells(model)).empty()](int axis) {
    return result.separable ? axis == model.grid().vertical_axis()
                            : !shell || axis != Rings::around;
  });
  const CoupledOperator scheme(model, axes);
  result.separable = result.separable && scheme.axes() == axes;
  result.spectrum = fastest_growth([&](const WaveVector& wave) { return scheme.matrix(wave); },
                                   scheme.waves(max_waves), progress);
  if (!result.separable) {
    std::ranges::stable_sort(result.spectrum, std::greater(), real_part);
  }
  result.fastest = std::ranges::max(result.spectrum, {}, real_part);
  result.noise = scheme.noise();
  const WaveVector wave = result.fastest.wave;
  const std::vector<Complex> vector = eigenvector(scheme.matrix(wave), result.fastest.eigenvalue);
  std::vector<std::pair<std::string, int>> further;
  for (int field = scheme.gas_fields(); const Component& one : scheme.advanced()) {
    if (one.field->shown) {
      const std::string along = one.field->vector ? '_' + model.grid().axis_names()[one.axis] : "";
      further.emplace_back(one.field->name + along, field);
    }
    ++field;
  }
  result.shape = mode_shape(
      model, result.separable,
      [&](const Index& cell, int field) { return scheme.value(wave, vector, cell, field); },
      further);
}

}  // namespace

Stability analyse_stability(const Case& setup, const StabilityOptions& options,
                            const StabilityProgress& progress) {
  Room(Communicator()).require(setup.settings, *setup.grid, setup.species().size());
  const Model model{Equations(setup), Communicator()};
  Stability result;
  result.separable = obstacle_to_separation(StageCells(model)).empty();
  result.brunt_vaisala_time = brunt_vaisala_time(model);
  result.rotation_period = 2 * std::numbers::pi / norm(model.turning.frame);
  result.heights = model.layers.heights();
  if (!model.fields.advanced().empty()) {
    analyse_coupled(model, options.max_waves, progress, result);
  } else if (result.separable) {
    analyse_waves(model, options.max_waves, progress, result);
  } else {
    analyse_grid(model, options, progress, result);
  }
  if (result.separable) {
    result.vertical_axis = model.grid().vertical_axis().value();
    result.horizontal_axes = model.grid().axis_names();
    result.horizontal_axes.erase(result.horizontal_axes.begin() + result.vertical_axis);
  }
  return result;
}

}  // namespace poise
