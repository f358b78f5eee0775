#include "oscillations/modes.hpp"

#include <cmath>
#include <iomanip>
#include <iostream>

#include "background/background_field.hpp"
#include "case/resolve.hpp"
#include "command.hpp"
#include "poise/constants.hpp"
#include "text/json.hpp"

namespace poise {
namespace {

int whole_number(const Invocation& invocation, const std::string& option, int usual, int least,
                 int most) {
  const double value = invocation.number(option).value_or(usual);
  if (!(value >= least && value <= most) || value != std::floor(value)) {
    throw InputError("--" + option + " is " + number_text(value) +
                     ", but must be a whole number from " + std::to_string(least) + " to " +
                     std::to_string(most) + ".");
  }
  return static_cast<int>(value);
}

/// As a Search takes it. Throws InputError if the cells cannot hold it.
double wave_of(const Grid& grid, int degree) {
  const int axis = grid.vertical_axis() == 0 ? 1 : 0;
  double most = 0;
  double unit = 1;
  if (grid.dimension() > 1) {
    const int cells = grid.cells()[axis];
    const Vec3 middle{0.5, 0.5, grid.dimension() == 3 ? 0.5 : 0};
    const Vec3 half = (0.5 / cells) * cartesian_frame[axis];
    const double width = norm(grid.position(middle + half) - grid.position(middle - half));
    if (!grid.is_curved()) {
      unit = 2 * constants::pi / (width * cells);
      most = 0.5 * cells;
    } else {
      most = grid.vertical_axis()
                 ? constants::pi / (2 * std::asin(0.5 * width / grid.height(middle)))
                 : cells;
    }
  }
  if (const auto highest = static_cast<int>(most + 1e-3); degree > highest) {
    throw InputError("--degree is " + std::to_string(degree) +
                     ", but the grid's cells hold no degree above " + std::to_string(highest) +
                     ". Give it more of them with --set grid.cells.");
  }
  return degree * unit;
}

void judge(const Case& setup, const oscillations::Profile& profile, int degree, const Host& host) {
  const int vertical = setup.grid->vertical_axis().value_or(0);
  const std::array<Boundary, 2>& ends = setup.settings.boundaries[vertical];
  if (profile.moves() || ends[0] == Boundary::periodic) {
    throw InputError(setup.file +
                     ": modes need a background at rest between two ends, but this one " +
                     (profile.moves() ? "moves." : "is periodic in height."));
  }
  if (ends[0] != Boundary::wall || ends[1] != Boundary::wall) {
    host.warn("the grid has an open end, but these are the modes between walls");
  }
  if (profile.power == 1) {
    host.warn(oscillations::ring_warning);
  }
  if (degree > 0 && norm(Equations(setup).frame_rotation()) > 0) {
    host.warn("the frame turns, but these are the modes without rotation");
  }
}

void print(const oscillations::Modes& modes, bool cgs) {
  const double scale = cgs ? 1e6 : 1;
  std::cout << "mode" << std::setw(23) << (cgs ? "frequency (microHz)" : "frequency")
            << std::setw(14) << (cgs ? "period (s)" : "period") << '\n';
  const auto line = [&](const std::string& name, double frequency) {
    std::cout << std::left << std::setw(5) << name << std::right << std::setw(22);
    if (frequency > 0) {
      std::cout << scale * frequency << std::setw(14) << 1 / frequency << '\n';
    } else {
      std::cout << "grows at the rate " << -2 * constants::pi * frequency << (cgs ? " /s\n" : "\n");
    }
  };
  for (std::size_t order = modes.p.size(); order > 0; --order) {
    line("p" + std::to_string(order), modes.p[order - 1]);
  }
  if (modes.f) {
    line("f", *modes.f);
  }
  for (std::size_t order = 1; order <= modes.g.size(); ++order) {
    line("g" + std::to_string(order), modes.g[order - 1]);
  }
}

int modes(Invocation& invocation) {
  const int degree = whole_number(invocation, "degree", 0, 0, 1 << 24);
  const int orders = whole_number(invocation, "orders", 20, 1, 500);
  const Case setup = load_case(invocation.registry(), invocation.host(), invocation.operands()[0],
                               invocation.values("set"));
  const double wave = wave_of(*setup.grid, degree);
  const Equations equations(setup);
  const BackgroundField background(equations, {});
  const oscillations::Profile profile(
      *setup.grid, [&](const Site& site) { return background.sounding(site); },
      std::max(4000, 100 * orders));
  judge(setup, profile, degree, invocation.host());
  const double attraction = equations.attraction(degree);
  const oscillations::Modes found = find_modes(profile, {wave, attraction, orders, orders, 1e-9});
  if (!invocation.has("json")) {
    std::cout << "Degree " << degree << ", between walls at " << profile.heights.front() << " and "
              << profile.heights.back() << ", " << (attraction > 0 ? "with" : "without")
              << " self-gravity\n\n";
    print(found, setup.settings.units == "cgs");
    return exit_status::done;
  }
  std::cout << pretty_json({{"degree", degree},
                            {"geometry", std::array{"plane", "cylinder", "sphere"}[profile.power]},
                            {"self_gravity", attraction > 0},
                            {"walls", {profile.heights.front(), profile.heights.back()}},
                            {"g", found.g},
                            {"f", found.f ? Json(*found.f) : Json()},
                            {"p", found.p}})
            << '\n';
  return exit_status::done;
}

const Registration registration({
    .name = "modes",
    .summary = "Find the adiabatic frequencies of a case's background",
    .operands = {"CASE"},
    .options = {{.name = "degree",
                 .value_name = "L",
                 .help = "The spherical degree; or the waves round a ring, or across a box",
                 .required = true},
                set_option(),
                {"orders", "N", "How many g modes, and p modes; 20 by default"},
                {"json", "", "Print JSON, with the lists `g` and `p` in Hz"}},
    .details = "The modes are those between the case's walls, in its grid's geometry, and with\n"
               "self-gravity if it has that.",
    .run = modes,
});

}  // namespace
}  // namespace poise
