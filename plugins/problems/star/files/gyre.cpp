// The format that MESA writes for GYRE, versions 0.01 to 1.20, as GYRE's manual describes them. The
// first line has the number of points, the mass, radius and luminosity, and after 0.01 the version.
#include <algorithm>
#include <array>

#include "formats.hpp"

namespace star {
namespace {

constexpr std::array<std::size_t, 5> versions{1, 19, 100, 101, 120};

/// Columns that are of no use have no name.
std::vector<std::string> column_names(std::size_t version) {
  std::vector<std::string> names{"",          "radius_cm", version < 100 ? "w" : "mass_grams",
                                 "lum_erg_s", "pressure",  "temperature",
                                 "density",   "gradT",     "brunt_N2"};
  if (version == 1) {
    names.insert(names.end(), {"cv", "cp", "chi_t", "chi_rho"});
  } else {
    names.insert(names.end(), {"gamma1", "grada", ""});
  }
  // Before 1.01 the rate has the contraction's in it.
  names.insert(names.end(), {"opacity", "", "", version > 100 ? "eps_nuc" : ""});
  names.resize(version == 120 ? 20 : 19);
  names.back() = version > 1 ? "omega" : "";
  return names;
}

void add_derived_columns(ProfileFile& file, std::size_t version, double total_mass) {
  add_mass_from_ratio(file, total_mass);
  if (version == 1) {
    std::vector<double> nabla_ad = file.column("cv");
    const std::vector<double> cp = file.column("cp");
    const std::vector<double> chi_t = file.column("chi_t");
    for (std::size_t k = 0; k < nabla_ad.size(); ++k) {
      nabla_ad[k] = cp[k] * chi_t[k] != 0 ? (1 - nabla_ad[k] / cp[k]) / chi_t[k] : 0;
    }
    file.add_column("grada", std::move(nabla_ad));
  }
}

}  // namespace

void add_mass_from_ratio(ProfileFile& file, double total_mass) {
  if (std::vector<double> mass = file.column("w"); !mass.empty()) {
    std::ranges::transform(mass, mass.begin(), [=](double w) { return w / (1 + w) * total_mass; });
    file.add_column("mass_grams", std::move(mass));
  }
}

std::optional<ProfileFile> read_gyre(const std::string& path, std::string_view text) {
  Lines lines(text);
  Words first = parted(lines.next());
  for (int titles = 0; titles < 4 && !first.empty() && !fortran_number(first[0]); ++titles) {
    first = parted(lines.next());
  }
  const auto real = [&](std::size_t k) { return fortran_number(first[k]).value_or(0); };
  constexpr double least_mass = 1e20;
  if (first.size() < 4 || first.size() > 5 || !whole_number(first[0]) || real(1) < least_mass ||
      real(2) <= 0 || (first.size() == 5 && !whole_number(first[4]))) {
    return std::nullopt;
  }
  ProfileFile file(path, Format::gyre);
  const std::size_t version = first.size() == 5 ? whole_number(first[4]).value_or(0) : 1;
  if (std::ranges::count(versions, version) == 0) {
    file.refuse("this is version " + brief(real(4) / 100) +
                " of GYRE's format, but Poise knows 0.01, 0.19, 1.00, 1.01 and 1.20");
  }
  file.set_header("radius_cm", real(2));
  file.set_header("lum_erg_s", real(3));
  for (const std::string& name : column_names(version)) {
    file.add_column(name);
  }
  for (Words cells = lines.next(); !cells.empty(); cells = lines.next()) {
    file.add_row(std::move(cells), lines);
  }
  file.require_rows(real(0));
  add_derived_columns(file, version, real(1));
  return file;
}

}  // namespace star
