#include "stability/analysis.hpp"

#include <sched.h>

#include <atomic>
#include <future>
#include <numbers>

#include "background/room.hpp"
#include "background/time_scales.hpp"
#include "stability/leading_modes.hpp"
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

std::vector<ModeField> mode_shape(const Model& model, const WaveOperator& scheme,
                                  const Growth& mode) {
  const ColumnJacobian& column = scheme.column();
  const std::vector<Complex> vector = eigenvector(scheme.matrix(mode.wave), mode.eigenvalue);
  std::vector<ModeField> fields;
  double largest = 0;
  const auto add = [&](const std::string& name, const auto& amplitude) {
    fields.push_back({name, {}});
    for (int level = 0; level < column.levels; ++level) {
      fields.back().amplitudes.push_back(amplitude(level, [&](int field) {
        return vector[level * column.fields + field] * scheme.phase(field);
      }));
      largest = std::max(largest, std::abs(fields.back().amplitudes.back()));
    }
  };
  for (const int axis : {column.vertical, column.horizontal[0], column.horizontal[1]}) {
    if (axis < column.dimension) {
      add("mach_" + model.grid().axis_names()[axis],
          [&](int, const auto& at) { return at(Layout::momentum + axis); });
    }
  }
  add("relative_density_deviation",
      [&](int, const auto& at) { return at(WaveVariables::pressure) - at(model.layout.heat()); });
  add("relative_pressure_deviation", [&](int level, const auto& at) {
    const Index cell = shifted({}, column.vertical, level);
    return at(WaveVariables::pressure) * model.reference(cell)->gamma1[cell[0]];
  });
  for (ModeField& field : fields) {
    for (Complex& amplitude : field.amplitudes) {
      amplitude /= largest > 0 ? largest : 1;
    }
  }
  return fields;
}

std::vector<ModeField> mode_shape(const Model& model, const GridOperator& scheme,
                                  const std::vector<Complex>& vector) {
  const Block& block = model.block;
  const std::vector<Complex> pressure = scheme.field(vector, WaveVariables::pressure);
  std::vector<Complex> density = scheme.field(vector, model.layout.heat());
  std::vector<Complex> relative_pressure(pressure.size());
  block.owned().for_each([&](const Index& cell) {
    const std::size_t at = block.position(cell);
    density[at] = pressure[at] - density[at];
    relative_pressure[at] = pressure[at] * model.reference(cell)->gamma1[cell[0]];
  });
  std::vector<std::pair<std::string, std::vector<Complex>>> named{
      {"relative_density_deviation", density}, {"relative_pressure_deviation", relative_pressure}};
  for (int axis = block.dimension - 1; axis >= 0; --axis) {
    named.emplace(named.begin(), "mach_" + model.grid().axis_names()[axis],
                  scheme.field(vector, Layout::momentum + axis));
  }
  Complex peak = std::numeric_limits<double>::min();
  for (const auto& [name, values] : named) {
    for (const Complex value : values) {
      peak = std::abs(value) > std::abs(peak) ? value : peak;
    }
  }
  std::vector<ModeField> fields;
  for (const auto& entry : named) {
    ModeField& field = fields.emplace_back(ModeField{entry.first, {}});
    std::ranges::transform(entry.second, std::back_inserter(field.cells),
                           [=](Complex value) { return (value / peak).real(); });
    for (const double square : model.layers.mean([&](const Index& cell) {
           return std::norm(entry.second[block.position(cell)] / peak);
         })) {
      field.amplitudes.emplace_back(std::sqrt(square));
    }
  }
  return fields;
}

void analyse_waves(const Model& model, int max_waves, const StabilityProgress& progress,
                   Stability& result) {
  const WaveOperator scheme(model);
  result.spectrum = fastest_growth([&](const WaveVector& wave) { return scheme.matrix(wave); },
                                   scheme.distinct_waves(max_waves), progress);
  result.fastest = std::ranges::max(result.spectrum, {},
                                    [](const Growth& mode) { return mode.eigenvalue.real(); });
  result.noise = scheme.noise();
  result.vertical_axis = scheme.column().vertical;
  result.horizontal_axes = model.grid().axis_names();
  result.horizontal_axes.erase(result.horizontal_axes.begin() + result.vertical_axis);
  result.shape = mode_shape(model, scheme, result.fastest);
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
  std::ranges::stable_sort(spectrum, std::greater(),
                           [](const Growth& mode) { return mode.eigenvalue.real(); });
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
  result.shape = mode_shape(model, scheme, modes.vector);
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
  if (result.separable) {
    analyse_waves(model, options.max_waves, progress, result);
  } else {
    analyse_grid(model, options, progress, result);
  }
  return result;
}

}  // namespace poise
