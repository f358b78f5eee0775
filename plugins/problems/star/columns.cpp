#include "columns.hpp"

#include <algorithm>
#include <cmath>

namespace star {
namespace {

/// A name that starts with "log" holds the logarithm to base 10.
struct Spellings {
  std::string meaning;
  std::vector<std::string> cgs;
  /// In solar units in a MESA profile. In a plain table, their size tells.
  std::vector<std::string> solar = {};
};

Spellings spellings_of(Quantity quantity) {
  switch (quantity) {
    case Quantity::radius:
      return {"radius", {"radius_cm", "logR_cm", "r_cm"}, {"radius", "logR", "r", "log_R"}};
    case Quantity::mass:
      return {"enclosed mass",
              {"mass_grams", "m_grams", "mass_g"},
              {"mass", "m", "enclosed_mass", "logM"}};
    case Quantity::density:
      return {"density", {"density", "rho", "logRho", "log_rho"}};
    case Quantity::pressure:
      return {"pressure", {"pressure", "p", "logP", "log_P"}};
    case Quantity::temperature:
      return {"temperature", {"temperature", "T", "logT", "log_T"}};
    case Quantity::luminosity:
      return {"luminosity", {"lum_erg_s"}, {"luminosity", "L", "logL", "log_L"}};
    case Quantity::burning:
      return {"burning", {"eps_nuc", "epsilon"}};
    case Quantity::opacity:
      return {"opacity", {"opacity", "kappa", "log_opacity"}};
    case Quantity::nabla:
      return {"temperature gradient", {"gradT", "nabla"}};
    case Quantity::nabla_ad:
      return {"adiabatic gradient", {"grada", "nabla_ad"}};
    case Quantity::nabla_rad:
      return {"radiative gradient", {"gradr", "nabla_rad"}};
    case Quantity::buoyancy_frequency_squared:
      return {"N^2", {"brunt_N2", "N2"}};
    case Quantity::hydrogen:
      return {"hydrogen", {"x_mass_fraction_H", "x", "hydrogen", "h1"}};
    case Quantity::helium:
      return {"helium", {"y_mass_fraction_He", "y", "helium", "he4"}};
    case Quantity::metals:
      return {"metals", {"z_mass_fraction_metals", "z", "metals"}};
    case Quantity::abar:
      return {"mean mass number", {"abar"}};
    case Quantity::zbar:
      return {"mean charge", {"zbar"}};
    case Quantity::electron_fraction:
      return {"electrons a nucleon", {"ye"}};
  }
  return {};
}

struct SolarUnit {
  const char* name;  ///< in newer MESA headers
  double nominal;    ///< IAU 2015
  double in_old_mesa;
  double smallest_in_cgs;  ///< for any star; no star is that large in solar units
};

SolarUnit solar_unit(Quantity quantity) {
  if (quantity == Quantity::radius) {
    return {"rsun", 6.957e10, 6.9598e10, 1e5};
  }
  return quantity == Quantity::mass ? SolarUnit{"msun", 1.98840987e33, 1.9892e33, 1e15}
                                    : SolarUnit{"lsun", 3.828e33, 3.8418e33, 1e15};
}

double solar_value(const ProfileFile& file, Quantity quantity) {
  const SolarUnit sun = solar_unit(quantity);
  return file.header(sun.name).value_or(file.is_mesa() ? sun.in_old_mesa : sun.nominal);
}

std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double& value : values) {
    value *= factor;
  }
  return values;
}

std::vector<double> read_named(const ProfileFile& file, const std::string& name) {
  std::vector<double> values = file.column(name).value_or(std::vector<double>());
  if (values.empty()) {
    return values;
  }
  const std::string unit = file.unit(name);
  for (const char* foreign :
       {"m", "km", "mm", "kg", "kg/m^3", "kg/m3", "pa", "bar", "w", "mk", "gk", "kev", "%"}) {
    if (unit == foreign) {
      file.refuse("column \"" + name + "\" is in \"" + unit +
                  "\", but must be in cgs units (or solar "
                  "ones, for radius, mass and luminosity)");
    }
  }
  if (name.starts_with("log")) {
    std::ranges::transform(values, values.begin(),
                           [](double value) { return std::pow(10.0, value); });
  }
  return values;
}

/// MESA's categories of reactions, in erg/(g s).
std::vector<double> sum_of_reactions(const ProfileFile& file) {
  std::vector<double> sum;
  for (const char* name :
       {"pp",       "cno",      "tri_alfa", "tri_alpha", "burn_c",  "burn_n",  "burn_o",
        "burn_ne",  "burn_na",  "burn_mg",  "burn_si",   "c_alpha", "n_alpha", "o_alpha",
        "ne_alpha", "na_alpha", "mg_alpha", "si_alpha",  "c12_c12", "c12_o16", "o16_o16"}) {
    const std::vector<double> part = read_named(file, name);
    sum.resize(std::max(sum.size(), part.size()));
    std::transform(part.begin(), part.end(), sum.begin(), sum.begin(), std::plus());
  }
  return sum;
}

}  // namespace

std::vector<double> read_quantity(const ProfileFile& file, Quantity quantity) {
  const Spellings spellings = spellings_of(quantity);
  for (const std::string& name : spellings.cgs) {
    if (std::vector<double> values = read_named(file, name); !values.empty()) {
      return values;
    }
  }
  for (const std::string& name : spellings.solar) {
    if (const std::vector<double> values = read_named(file, name); !values.empty()) {
      const bool solar =
          file.is_mesa() || std::ranges::max(values) < solar_unit(quantity).smallest_in_cgs;
      return scaled(values, solar ? solar_value(file, quantity) : 1);
    }
  }
  if (quantity == Quantity::mass) {
    if (const std::optional<double> total = file.header("star_mass")) {
      return scaled(read_named(file, "q"), *total * solar_value(file, quantity));
    }
  }
  if (quantity == Quantity::radius) {
    return scaled(read_named(file, "radius_km"), 1e5);
  }
  return quantity == Quantity::burning ? sum_of_reactions(file) : std::vector<double>();
}

std::string accepted_names(Quantity quantity) {
  const Spellings spellings = spellings_of(quantity);
  std::string list;
  for (const std::vector<std::string>& names : {spellings.solar, spellings.cgs}) {
    for (const std::string& name : names) {
      list += (list.empty() ? "" : ", ") + name;
    }
  }
  const char* more = quantity == Quantity::mass      ? ", q"
                     : quantity == Quantity::radius  ? ", radius_km"
                     : quantity == Quantity::burning ? ", pp, cno, tri_alfa and the like"
                                                     : "";
  return spellings.meaning + " (" + list + more + ")";
}

}  // namespace star
