// The FGONG format (Christensen-Dalsgaard, "File format for model comparison"): four lines of text;
// the numbers of points, constants and variables, and maybe a version; and then all values in a
// stream.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>

#include "formats.hpp"

namespace star {
namespace {

struct Counts {
  std::size_t points;
  std::size_t constants;
  std::size_t variables;
};

/// Through the Ledoux discriminant. Old files end soon after it.
constexpr std::size_t fewest_variables = 15;

std::optional<Counts> find_counts(Lines& lines) {
  for (int tried = 0; tried < 8; ++tried) {
    const Words words = lines.next();
    if ((words.size() == 4 || words.size() == 3) &&
        std::ranges::all_of(words,
                            [](std::string_view word) { return whole_number(word).has_value(); })) {
      const auto count = [&](std::size_t k) { return whole_number(words[k]).value_or(0); };
      if (count(1) >= 3 && count(1) <= 100 && count(2) >= fewest_variables && count(2) <= 1000) {
        return Counts{count(0), count(1), count(2)};
      }
    }
  }
  return std::nullopt;
}

/// The values as they come. What is no number is NaN, which matters only if it is used.
std::vector<double> read_values(Lines& lines) {
  std::vector<double> values;
  std::size_t last_width = 0;
  for (Words words = lines.next(); !words.empty(); words = lines.next()) {
    words = parted(words);
    const bool clipped = lines.is_unfinished() && words.back().size() + 1 < last_width;
    last_width = words.back().size();
    words.resize(words.size() - (clipped ? 1 : 0));
    for (const std::string_view word : words) {
      values.push_back(fortran_number(word).value_or(NAN));
    }
  }
  return values;
}

bool are_fractions(const std::vector<double>& values) {
  return !values.empty() &&
         std::ranges::all_of(values, [](double value) { return value > -1e-3 && value <= 1; });
}

}  // namespace

std::optional<ProfileFile> read_fgong(const std::string& path, std::string_view text) {
  Lines lines(text);
  const std::optional<Counts> found = find_counts(lines);
  if (!found) {
    return std::nullopt;
  }
  const Counts counts = *found;
  ProfileFile file(path, Format::fgong);
  const std::vector<double> values = read_values(lines);
  const std::size_t given = values.size() - std::min(counts.constants, values.size());
  if (given == 0 || given / counts.variables < counts.points) {
    file.refuse_as_cut_off("it has " + std::to_string(given / counts.variables) + " of the " +
                           std::to_string(counts.points) + " points that its header announces");
  }
  if (given != counts.points * counts.variables) {
    file.refuse("it has more values than the " + std::to_string(counts.points) + " points of " +
                std::to_string(counts.variables) + " variables that its header announces");
  }
  // By the numbers that the format's description gives them.
  const auto unchecked = [&](std::size_t number) {
    std::vector<double> column;
    for (std::size_t at = counts.constants + number - 1;
         number <= counts.variables && at < values.size(); at += counts.variables) {
      column.push_back(values[at]);
    }
    return column;
  };
  const auto variable = [&](std::size_t number) {
    std::vector<double> column = unchecked(number);
    if (const auto bad = std::ranges::find_if(column, [](double x) { return std::isnan(x); });
        bad != column.end()) {
      file.refuse("variable " + std::to_string(number) + " of point " +
                  std::to_string(bad - column.begin() + 1) + " is not a finite number");
    }
    return column;
  };
  std::vector<double> radius = variable(1);
  std::vector<double> mass = variable(2);
  std::vector<double> frequency = variable(15);
  for (std::size_t k = 0; k < radius.size(); ++k) {
    // Some codes put the centre at a tiny radius, to spare themselves a division by zero.
    const double r = radius[k] = std::abs(radius[k]) < 1e-10 * values[1] ? 0 : radius[k];
    mass[k] = values[0] * std::exp(mass[k]);
    frequency[k] *= r > 0 ? poise::constants::gravitation * mass[k] / (r * r * r) : 0;
  }
  file.set_header("radius_cm", values[1]);
  file.set_header("lum_erg_s", values[2]);
  file.add_column("radius_cm", std::move(radius));
  file.add_column("mass_grams", std::move(mass));
  file.add_column("brunt_N2", std::move(frequency));
  for (const auto& [number, name] : {std::pair{3, "temperature"},
                                     {4, "pressure"},
                                     {5, "density"},
                                     {6, "hydrogen"},
                                     {7, "lum_erg_s"},
                                     {8, "opacity"},
                                     {11, "grada"}}) {
    file.add_column(name, variable(number));
  }
  std::vector<double> burning = variable(9);
  if (text.substr(0, 400).find("MESA") != std::string_view::npos) {
    file.set_header("by_mesa", 1);
    // It adds the heat of contraction to that of burning.
    std::ranges::transform(burning, variable(19), burning.begin(), std::minus());
  }
  file.add_column("eps_nuc", std::move(burning));
  // Before version 210, variable 17 may be the depth.
  const std::vector<double> metals = variable(17);
  const double usual_metals = counts.constants > 3 && values[3] >= 0 ? values[3] : 0;
  file.add_column("metals",
                  are_fractions(metals) ? metals : std::vector(counts.points, usual_metals));
  for (const auto& [number, name] : {std::pair{21, "he3"},
                                     {22, "c12"},
                                     {23, "c13"},
                                     {24, "n14"},
                                     {25, "o16"},
                                     {29, "h2"},
                                     {31, "li7"},
                                     {32, "be7"},
                                     {33, "n15"},
                                     {34, "o17"},
                                     {35, "o18"},
                                     {36, "ne20"}}) {
    if (std::vector<double> fractions = unchecked(number);
        are_fractions(fractions) && std::ranges::max(fractions) > 1e-50) {
      file.add_column(name, std::move(fractions));
    }
  }
  if (counts.constants > 12) {
    file.set_header("star_age", values[12]);
  }
  return file;
}

}  // namespace star
