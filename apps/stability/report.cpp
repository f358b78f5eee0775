#include "stability/report.hpp"

#include <iomanip>
#include <numbers>
#include <sstream>

#include "mesh/block.hpp"
#include "text/json.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

/// The horizontal axis along which the mode is drawn.
int drawn_axis(const WaveVector& wave) { return std::abs(wave[1]) > wave[0] ? 1 : 0; }

std::string wave_text(const Stability& result, const WaveVector& wave) {
  const std::string first = std::to_string(wave[0]);
  return result.horizontal_axes.size() < 2 ? first : first + "," + std::to_string(wave[1]);
}

/// Empty unless the frame turns.
std::string per_rotation(const Stability& result, double rate) {
  std::ostringstream text;
  if (std::isfinite(result.rotation_period)) {
    text << std::scientific << std::setprecision(2) << " (" << rate * result.rotation_period
         << " per rotation)";
  }
  return text.str();
}

void print_table(const Stability& result, std::ostream& out) {
  constexpr std::size_t most_rows = 16;
  std::vector<Growth> rows = result.spectrum;
  if (rows.size() > most_rows) {
    std::ranges::stable_sort(rows, {}, [](const Growth& mode) { return -mode.eigenvalue.real(); });
    rows.resize(most_rows);
    std::ranges::sort(rows, {}, &Growth::wave);
    out << "The fastest " << most_rows << " of " << result.spectrum.size()
        << " wavenumbers; --json has all.\n";
  }
  out << (result.separable ? "wavenumber" : "      mode")
      << "  growth (1/s)  growth per t_BV  frequency (rad/s)\n";
  int number = 0;
  for (const auto& [wave, eigenvalue] : rows) {
    out << std::setw(10) << (result.separable ? wave_text(result, wave) : std::to_string(++number))
        << std::setw(14) << eigenvalue.real() << std::setw(17);
    if (std::isfinite(result.brunt_vaisala_time)) {
      out << eigenvalue.real() * result.brunt_vaisala_time;
    } else {
      out << '-';
    }
    out << std::setw(19) << std::abs(eigenvalue.imag()) << '\n';
  }
}

/// Draws neighbouring layers, never every n-th: unstable modes tend to zig-zag from cell to cell.
void print_mode(const Stability& result, std::ostream& out) {
  constexpr int columns = 64;
  constexpr std::string_view shades = "#=-  .oO@";
  const auto smaller = [](Complex a, Complex b) { return std::abs(a) < std::abs(b); };
  const auto peak_of = [&](const ModeField& field) {
    return std::ranges::max_element(field.amplitudes, smaller);
  };
  const ModeField& field = *std::ranges::max_element(
      result.shape, {}, [&](const ModeField& other) { return std::abs(*peak_of(other)); });
  const int levels = static_cast<int>(field.amplitudes.size());
  const int rows = std::min(levels, 16);
  const int peak = static_cast<int>(peak_of(field) - field.amplitudes.begin());
  if (!result.separable) {
    out << "\nThe mode's " << field.name << " is largest in layer " << peak << " of " << levels
        << ", at a height of " << result.heights[peak] << " cm; --output draws it.\n";
    return;
  }
  const int lowest = std::clamp(peak - rows / 2, 0, levels - rows);
  const int waves = std::min(std::abs(result.fastest.wave[drawn_axis(result.fastest.wave)]), 2);
  out << "\nThe mode's " << field.name << " in layers " << lowest << " to " << lowest + rows - 1
      << " of " << levels << (waves == 2 ? ", over two wavelengths" : "") << "; from -1 to 1: \""
      << shades << "\"\nheight (cm)\n";
  for (int level = lowest + rows - 1; level >= lowest; --level) {
    out << std::setw(11) << result.heights[level] << " |";
    for (int column = 0; column < columns; ++column) {
      const double angle = 2 * std::numbers::pi * waves * column / columns;
      const double value =
          (field.amplitudes[level] / field.amplitudes[peak] * std::polar(1.0, angle)).real();
      out << shades[std::lround(4 + 4 * (std::isfinite(value) ? value : 0))];
    }
    out << "|\n";
  }
}

Json figures(const Stability& result, const Growth& mode) {
  const auto axes = static_cast<std::ptrdiff_t>(result.horizontal_axes.size());
  const double rate = mode.eigenvalue.real();
  return {{"growth_rate", rate},
          {"wavenumber", !result.separable ? Json()
                         : axes < 2        ? Json(mode.wave[0])
                                           : Json(std::hypot(mode.wave[0], mode.wave[1]))},
          {"frequency", std::abs(mode.eigenvalue.imag())},
          {"growth_per_brunt_vaisala_time", rate * result.brunt_vaisala_time},
          {"growth_per_rotation", rate * result.rotation_period},
          {"wave_vector", std::vector<int>(mode.wave.begin(), mode.wave.begin() + axes)}};
}

/// The corners of the cells along two axes, through the cell `origin`.
Json nodes_of(const Grid& grid, int upward, int across, const Index& origin) {
  Json nodes = Json::array();
  for (int level = 0; level <= grid.cells()[upward]; ++level) {
    Json& row = nodes.emplace_back();
    for (int column = 0; column <= grid.cells()[across]; ++column) {
      const Index index = shifted(shifted(origin, upward, level), across, column);
      Vec3 fraction{};
      for (int axis = 0; axis < grid.dimension(); ++axis) {
        fraction[axis] = 1.0 * index[axis] / grid.cells()[axis];
      }
      const Vec3 node = grid.position(fraction);
      row.push_back({node[0], node[1], node[2]});
    }
  }
  return nodes;
}

Json plane(const Stability& result, const Grid& grid) {
  if (result.separable) {
    const int drawn = drawn_axis(result.fastest.wave);
    const int across = drawn < result.vertical_axis ? drawn : drawn + 1;
    return {{"waves", result.fastest.wave[drawn]},
            {"nodes", nodes_of(grid, result.vertical_axis, across, {})}};
  }
  // The first two axes, or the vertical one and the first, through the middle of the third.
  const int upward = grid.vertical_axis() == 2 ? 2 : 1;
  const std::vector<int>& cells = grid.cells();
  const Index origin = shifted({}, 3 - upward, grid.dimension() == 3 ? cells[3 - upward] / 2 : 0);
  Json json{{"nodes", nodes_of(grid, upward, 0, origin)}};
  for (const ModeField& field : result.shape) {
    for (int level = 0; level < cells[upward]; ++level) {
      const Index start = shifted(origin, upward, level);
      const auto first = field.cells.begin() + (1LL * start[2] * cells[1] + start[1]) * cells[0];
      json["fields"][field.name].push_back(std::vector<double>(first, first + cells[0]));
    }
  }
  return json;
}

}  // namespace

std::string stability_text(const Stability& result) {
  std::ostringstream out;
  out << std::scientific << std::setprecision(2);
  print_table(result, out);
  const double rate = result.fastest.eigenvalue.real();
  if (rate <= result.noise) {
    out << "\nStable: no mode grows faster than the noise of this analysis, " << result.noise
        << " /s" << per_rotation(result, result.noise) << ".\n";
    return out.str();
  }
  if (constexpr double negligible = 1e-7;
      rate * result.brunt_vaisala_time < negligible &&
      !(std::isfinite(result.rotation_period) && rate * result.rotation_period > 10 * negligible)) {
    out << "\nStable in practice: the fastest mode grows by " << rate * result.brunt_vaisala_time
        << " per t_BV, and would need over ten million of them.\n";
    return out.str();
  }
  print_mode(result, out);
  out << "\nUnstable: growth rate " << rate << " /s";
  if (std::isfinite(result.brunt_vaisala_time)) {
    out << " (" << rate * result.brunt_vaisala_time << " per t_BV)";
  }
  out << per_rotation(result, rate);
  if (!result.horizontal_axes.empty()) {
    out << ", wavenumber " << wave_text(result, result.fastest.wave) << " along "
        << join(result.horizontal_axes, ",");
  }
  out << ", frequency " << std::abs(result.fastest.eigenvalue.imag()) << " rad/s.\n";
  return out.str();
}

std::string stability_json(const Stability& result, const Grid* grid) {
  Json json = figures(result, result.fastest);
  json["unstable"] = result.fastest.eigenvalue.real() > result.noise;
  json["noise"] = result.noise;
  json["brunt_vaisala_time"] = result.brunt_vaisala_time;
  json["rotation_period"] = result.rotation_period;
  for (const Growth& mode : result.spectrum) {
    json["spectrum"].push_back(figures(result, mode));
  }
  json["mode"]["height"] = result.heights;
  for (const ModeField& field : result.shape) {
    Json& parts = json["mode"]["fields"][field.name];
    for (const Complex amplitude : field.amplitudes) {
      parts["real"].push_back(amplitude.real());
      parts["imaginary"].push_back(amplitude.imag());
    }
  }
  if (grid != nullptr && grid->dimension() > 1) {
    json["plane"] = plane(result, *grid);
  }
  return pretty_json(json) + '\n';
}

}  // namespace poise
