#include "columns.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "units.hpp"

namespace star {
namespace {

/// A name that starts with "log" holds the logarithm to base 10.
struct Spellings {
  Quantity quantity;
  Dimension dimension;
  std::string meaning;
  std::vector<std::string> cgs;
  /// An unknown name with one of these in it may have been meant as this quantity.
  std::vector<std::string> stems = {};
  /// In solar units in a MESA profile. In a plain table, their size tells.
  std::vector<std::string> solar = {};
};

using Q = Quantity;

std::vector<Spellings> of_structure_and_heat() {
  return {
      {Q::radius,
       dimension::length,
       "radius",
       {"radius_cm", "logR_cm", "r_cm"},
       {"radi"},
       {"radius", "logR", "r", "log_R"}},
      {Q::mass,
       dimension::mass,
       "enclosed mass",
       {"mass_grams", "m_grams", "mass_g"},
       {"mass"},
       {"mass", "m", "enclosed_mass", "logM"}},
      {Q::density,
       dimension::density,
       "density",
       {"density", "rho", "logRho", "log_rho"},
       {"dens", "rho"}},
      {Q::pressure, dimension::pressure, "pressure", {"pressure", "p", "logP", "log_P"}, {"pres"}},
      {Q::temperature,
       dimension::temperature,
       "temperature",
       {"temperature", "T", "logT", "log_T"},
       {"temp"}},
      {Q::luminosity,
       dimension::power,
       "luminosity",
       {"lum_erg_s"},
       {"lum"},
       {"luminosity", "L", "logL", "log_L"}},
      {Q::burning,
       dimension::specific_power,
       "burning",
       {"eps_nuc", "epsilon", "enuc"},
       {"nuc", "burn"}},
      {Q::neutrino_loss,
       dimension::specific_power,
       "loss to neutrinos",
       {"non_nuc_neu", "eps_neu", "eps_nu"},
       {"neutrino"}},
      {Q::contraction,
       dimension::specific_power,
       "heat of contraction",
       {"eps_grav", "eps_grav_plus_eps_mdot"},
       {"epsg"}},
      {Q::opacity,
       dimension::opacity,
       "opacity",
       {"opacity", "kappa", "log_opacity"},
       {"opac", "kap"}}};
}

std::vector<Spellings> of_mixing_and_composition() {
  return {
      {Q::nabla,
       dimension::none,
       "temperature gradient",
       {"gradT", "nabla"},
       {"nablat", "gradtemp", "dlntdlnp"}},
      {Q::nabla_ad,
       dimension::none,
       "adiabatic gradient",
       {"grada", "nabla_ad"},
       {"gradad", "nablaa", "delad", "adiab"}},
      {Q::nabla_rad,
       dimension::none,
       "radiative gradient",
       {"gradr", "nabla_rad"},
       {"gradrad", "nablar", "delrad", "radiative"}},
      {Q::buoyancy_frequency_squared,
       dimension::rate_squared,
       "N^2",
       {"brunt_N2", "N2"},
       {"brunt", "n^2", "nsq"}},
      {Q::mixing_type,
       dimension::none,
       "kind of mixing",
       {"mixing_type", "conv_mixing_type", "mlt_mixing_type"},
       {"mixtype", "mixingt"}},
      {Q::convective_speed,
       dimension::speed,
       "convective speed",
       {"conv_vel", "log_conv_vel", "mlt_vc"},
       {"vconv", "convv", "vmlt"}},
      {Q::hydrogen,
       dimension::none,
       "hydrogen",
       {"x_mass_fraction_H", "x", "hydrogen", "h1"},
       {"hydro", "xh"}},
      {Q::helium,
       dimension::none,
       "helium",
       {"y_mass_fraction_He", "y", "helium", "he4"},
       {"heli", "xhe"}},
      {Q::metals, dimension::none, "metals", {"z_mass_fraction_metals", "z", "metals"}, {"metal"}},
      {Q::abar, dimension::none, "mean mass number", {"abar"}},
      {Q::zbar, dimension::none, "mean charge", {"zbar"}},
      {Q::electron_fraction, dimension::none, "electrons a nucleon", {"ye"}},
      {Q::angular_velocity,
       dimension::rate,
       "angular velocity",
       {"omega", "log_omega", "omega_rot", "angular_velocity"}}};
}

const std::vector<Spellings>& all_spellings() {
  static const std::vector<Spellings> all = [] {
    std::vector<Spellings> both = of_structure_and_heat();
    std::ranges::move(of_mixing_and_composition(), std::back_inserter(both));
    return both;
  }();
  return all;
}

const Spellings& spellings_of(Quantity quantity) {
  return *std::ranges::find(all_spellings(), quantity, &Spellings::quantity);
}

/// MESA's categories of reactions, old and new, in erg/(g s).
const std::vector<std::string>& reactions() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> names{"pp",      "cno",       "tri_alfa",  "tri_alpha",
                                   "c12_c12", "c12_o16",   "o16_o16",   "pnhe4",
                                   "photo",   "ni56_co56", "co56_fe56", "other"};
    for (const std::string element :
         {"c", "n", "o", "ne", "na", "mg", "si", "s", "ar", "ca", "ti", "cr", "fe"}) {
      names.insert(names.end(), {"burn_" + element, element + "_alpha", element + "_alfa"});
    }
    names.emplace_back("fe_co_ni");
    return names;
  }();
  return all;
}

/// Whether two names differ by at most one letter, or by two that are swapped.
bool is_misspelt(std::string_view name, std::string_view right) {
  for (; !name.empty() && !right.empty() && name[0] == right[0]; right.remove_prefix(1)) {
    name.remove_prefix(1);
  }
  for (; !name.empty() && !right.empty() && name.back() == right.back(); right.remove_suffix(1)) {
    name.remove_suffix(1);
  }
  return std::max(name.size(), right.size()) <= 1 ||
         (name.size() == 2 && right.size() == 2 && name[0] == right[1] && name[1] == right[0]);
}

struct SolarUnit {
  const char* name;  ///< in newer MESA headers
  double nominal;    ///< IAU 2015
  double in_old_mesa;
  double smallest_in_cgs;  ///< for any star; no star is that large in solar units
};

SolarUnit solar_unit(Quantity quantity) {
  if (quantity == Quantity::radius) {
    return {"rsun", sun::radius, 6.9598e10, 1e5};
  }
  return quantity == Quantity::mass ? SolarUnit{"msun", sun::mass, 1.9892e33, 1e15}
                                    : SolarUnit{"lsun", sun::luminosity, 3.8418e33, 1e15};
}

double solar_value(const ProfileFile& file, Quantity quantity) {
  const SolarUnit unit = solar_unit(quantity);
  return file.header(unit.name).value_or(file.is_mesa() ? unit.in_old_mesa : unit.nominal);
}

std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double& value : values) {
    value *= factor;
  }
  return values;
}

/// The one that the file gives a column, if any.
std::optional<Unit> unit_of(const ProfileFile& file, const std::string& name,
                            const Dimension& dimension) {
  const std::string text = file.has(name) ? file.unit(name) : "";
  if (text.find_first_not_of(" -") == std::string::npos) {
    return std::nullopt;
  }
  const std::optional<Unit> unit = parse_unit(text, dimension);
  if (!unit) {
    file.object("column \"" + name + "\" is in \"" + text +
                "\", which is not a unit that Poise knows for it. Use cgs or SI units, or Rsun, "
                "Msun and Lsun");
  }
  return unit;
}

/// `usual` gives the unit of the values, unless the file does.
std::vector<double> read_named(const ProfileFile& file, const std::string& name,
                               const Dimension& dimension, bool zero_is_data = false,
                               const std::function<double(double largest)>& usual = {}) {
  std::vector<double> values = file.column(name);
  // MESA writes -99 for the logarithm of zero.
  const bool logarithm = name.starts_with("log");
  const auto is_zero = [=](double value) { return value == 0 || (logarithm && value <= -99); };
  if (values.empty() || (!zero_is_data && std::ranges::all_of(values, is_zero))) {
    return {};
  }
  const std::optional<Unit> unit = unit_of(file, name, dimension);
  if (logarithm || (unit && unit->is_logarithm)) {
    std::ranges::transform(values, values.begin(),
                           [](double value) { return std::pow(10.0, value); });
  }
  const double factor = unit ? unit->in_cgs : usual ? usual(std::ranges::max(values)) : 1;
  return scaled(std::move(values), factor);
}

std::vector<double> sum_of_reactions(const ProfileFile& file) {
  std::vector<double> sum;
  for (const std::string& name : reactions()) {
    const std::vector<double> part = read_named(file, name, dimension::specific_power);
    sum.resize(std::max(sum.size(), part.size()));
    std::transform(part.begin(), part.end(), sum.begin(), sum.begin(), std::plus());
  }
  return sum;
}

}  // namespace

std::vector<double> read_quantity(const ProfileFile& file, Quantity quantity) {
  const Spellings& spellings = spellings_of(quantity);
  const bool is_fraction = quantity >= Quantity::hydrogen && quantity <= Quantity::metals;
  for (const std::string& name : spellings.cgs) {
    if (std::vector<double> values = read_named(file, name, spellings.dimension, is_fraction);
        !values.empty()) {
      return values;
    }
  }
  const auto by_size = [&](double largest) {
    const bool solar = file.is_mesa() || largest < solar_unit(quantity).smallest_in_cgs;
    return solar ? solar_value(file, quantity) : 1;
  };
  for (const std::string& name : spellings.solar) {
    if (std::vector<double> values = read_named(file, name, spellings.dimension, false, by_size);
        !values.empty()) {
      return values;
    }
  }
  if (quantity == Quantity::mass) {
    if (const std::optional<double> total = read_header(file, quantity, {"star_mass"})) {
      // q is the share of the mass that the model's zones hold.
      const double core = read_header(file, quantity, {"m_center", "m_center_gm"}).value_or(0);
      std::vector<double> mass = scaled(read_named(file, "q", dimension::none), *total - core);
      std::ranges::transform(mass, mass.begin(), [=](double m) { return core + m; });
      return mass;
    }
  }
  if (quantity == Quantity::radius) {
    return read_named(file, "radius_km", dimension::length, false, [](double) { return 1e5; });
  }
  return quantity == Quantity::burning ? sum_of_reactions(file) : std::vector<double>();
}

std::vector<double> read_fraction(const ProfileFile& file, const std::string& name,
                                  double mass_number) {
  const std::string unit = lowered(file.unit(name));
  return unit == "mol fraction" || unit == "mol/g" ? scaled(file.column(name), mass_number)
                                                   : read_named(file, name, dimension::none, true);
}

bool is_converted(const ProfileFile& file, Quantity quantity) {
  const Spellings& spellings = spellings_of(quantity);
  return std::ranges::any_of(spellings.solar, [&](const std::string& name) {
    return unit_of(file, name, spellings.dimension).value_or(Unit{}).in_cgs != 1;
  });
}

bool has_column(const ProfileFile& file, Quantity quantity) {
  const auto has_any = [&](const std::vector<std::string>& names) {
    return std::ranges::any_of(names, [&](const std::string& name) { return file.has(name); });
  };
  return has_any(spellings_of(quantity).cgs) || has_any(spellings_of(quantity).solar) ||
         (quantity == Quantity::burning && has_any(reactions()));
}

std::optional<double> read_header(const ProfileFile& file, Quantity quantity,
                                  std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const std::optional<double> value = file.header(name); value && *value > 0) {
      const bool solar = file.is_mesa() && *value < solar_unit(quantity).smallest_in_cgs;
      return *value * (solar ? solar_value(file, quantity) : 1);
    }
  }
  return std::nullopt;
}

double nominal_solar_value(Quantity quantity) { return solar_unit(quantity).nominal; }

std::vector<std::string> near_misses(const ProfileFile& file) {
  std::set<std::string> known{"gradl", "radiuskm"};
  std::ranges::transform(reactions(), std::inserter(known, known.end()), run_together);
  for (const Spellings& spellings : all_spellings()) {
    std::ranges::transform(spellings.cgs, std::inserter(known, known.end()), run_together);
    std::ranges::transform(spellings.solar, std::inserter(known, known.end()), run_together);
  }
  std::vector<std::string> notes;
  for (const Spellings& spellings : all_spellings()) {
    if (spellings.quantity == Quantity::angular_velocity || has_column(file, spellings.quantity) ||
        !read_quantity(file, spellings.quantity).empty()) {
      continue;
    }
    std::vector<std::string> names = spellings.solar;
    names.insert(names.end(), spellings.cgs.begin(), spellings.cgs.end());
    for (const std::string& title : file.names()) {
      const std::string name = run_together(title);
      const auto misspells = [&](const std::string& right) {
        return right.size() > 3 && is_misspelt(name, run_together(right));
      };
      // MESA has hundreds of long names of its own.
      const auto holds = [&](const std::string& stem) {
        return file.is_mesa() ? name.starts_with(stem) && title.find('_') == title.rfind('_')
                              : name.find(stem) != std::string::npos;
      };
      if (!known.contains(name) &&
          (std::ranges::any_of(names, misspells) || std::ranges::any_of(spellings.stems, holds))) {
        notes.push_back("the column \"" + title + "\" is not used. If it is the " +
                        spellings.meaning + ", name it \"" + names[0] + "\"");
      }
    }
  }
  return notes;
}

std::string accepted_names(Quantity quantity) {
  const Spellings& spellings = spellings_of(quantity);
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
