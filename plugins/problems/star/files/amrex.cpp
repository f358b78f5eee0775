// The initial models of the AMReX-Astro codes: the numbers of points and of variables, a line for
// each variable's name, and rows that start with the radius. They have no masses.
#include <cmath>
#include <poise/constants.hpp>

#include "formats.hpp"
#include "isotopes.hpp"

namespace star {
namespace {

/// The number that ends the next line, if that starts with `label`.
std::optional<std::size_t> count_after(Lines& lines, std::string_view label) {
  const Words words = lines.next_or_comment();
  if (words.empty() || !words[0].starts_with(label)) {
    return std::nullopt;
  }
  return whole_number(words.back().substr(words.back().find('=') + 1));
}

/// "carbon-12" is c12.
std::string usual_name(const std::string& name) {
  const std::size_t dash = name.find('-');
  if (const std::string symbol = element_symbol(name.substr(0, dash));
      dash != std::string::npos && !symbol.empty()) {
    return symbol + name.substr(dash + 1);
  }
  return name == "n" || name == "neutron"  ? "neut"
         : name == "p" || name == "proton" ? "prot"
                                           : name;
}

/// Without the thin, uniform gas that fills the grid outside the star.
ProfileFile with_masses(const ProfileFile& table) {
  const std::vector<double> radius = table.column("radius_cm");
  const std::vector<double> density = table.column("density");
  const std::vector<double> pressure = table.column("pressure");
  if (density.empty() || pressure.empty()) {
    table.refuse("it is a model of AMReX-Astro's, but needs both a density and a pressure");
  }
  std::size_t rows = radius.size();
  while (rows > 1 && density[rows - 1] >= density[rows - 2]) {
    --rows;
  }
  rows -= rows < radius.size() ? 1 : 0;
  std::vector<double> mass;
  double weight = 0;
  for (std::size_t k = 0; k < rows; ++k) {
    const double inner = k > 0 ? radius[k - 1] : 0;
    const double mean = (density[k] + density[k > 0 ? k - 1 : 0]) / 2;
    const double below = k > 0 ? mass.back() : 0;
    mass.push_back(below + 4 * poise::constants::pi / 3 * mean *
                               (std::pow(radius[k], 3) - std::pow(inner, 3)));
    weight += k > 0 ? poise::constants::gravitation * mean * (below + mass.back()) * 2 /
                          std::pow(inner + radius[k], 2) * (radius[k] - inner)
                    : 0;
  }
  if (rows < 2 || !(weight > (pressure[0] - pressure[rows - 1]) / 2)) {
    table.refuse(
        "its own mass is too small to give its pressure, so it is a plane layer or an envelope "
        "under a gravity that the file does not have. Give a table with the enclosed mass");
  }
  ProfileFile file(table.path(), Format::amrex);
  file.add_column("mass_grams", std::move(mass));
  for (const std::string& name : table.names()) {
    std::vector<double> values = table.column(name);
    values.resize(rows);
    file.add_column(name, std::move(values));
  }
  return file;
}

}  // namespace

std::optional<ProfileFile> read_amrex(const std::string& path, std::string_view text) {
  Lines lines(text);
  const std::optional<std::size_t> points = count_after(lines, "npts");
  const std::optional<std::size_t> variables = points ? count_after(lines, "num") : std::nullopt;
  if (!points || !variables) {
    return std::nullopt;
  }
  ProfileFile table(path, Format::amrex);
  table.add_column("radius_cm");
  for (std::size_t k = 0; k < *variables; ++k) {
    const Words words = lines.next_or_comment();
    if (words.empty() || fortran_number(words[0])) {
      table.refuse("it announces " + std::to_string(*variables) + " variables, but names " +
                   std::to_string(k));
    }
    table.add_column(usual_name(lowered(words[0])));
  }
  for (Words cells = lines.next(); !cells.empty(); cells = lines.next()) {
    table.add_row(std::move(cells), lines);
  }
  table.require_rows(static_cast<double>(*points));
  return with_masses(table);
}

}  // namespace star
