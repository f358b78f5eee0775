#include "isotopes.hpp"

#include <algorithm>

#include "lines.hpp"

namespace star {
namespace {

const Words& symbols() {
  static const Words all = words_of(
      "h he li be b c n o f ne na mg al si p s cl ar k ca sc ti v cr mn fe co ni cu zn ga ge");
  return all;
}

}  // namespace

std::optional<poise::Species> isotope(const std::string& name) {
  if (name == "neut" || name == "prot") {
    return poise::Species{name, 1, name == "prot" ? 1.0 : 0.0};
  }
  if (name == "iron_group") {
    return poise::Species{name, 56, 26};
  }
  if (name == "al26-1" || name == "al26-2") {
    return poise::Species{name == "al26-1" ? "al26g" : "al26m", 26, 13};
  }
  const auto digits = name.find_last_not_of("0123456789") + 1;
  const auto symbol = std::ranges::find(symbols(), name.substr(0, digits));
  if (symbol == symbols().end() || digits == name.size() || name.size() > digits + 2) {
    return std::nullopt;
  }
  const auto charge = static_cast<double>(symbol - symbols().begin() + 1);
  const double nucleons = std::stod(name.substr(digits));
  return nucleons >= charge && nucleons <= 3 * charge
             ? std::optional(poise::Species{name, nucleons, charge})
             : std::nullopt;
}

std::string element_symbol(const std::string& name) {
  static const Words names = words_of(
      "hydrogen helium lithium beryllium boron carbon nitrogen oxygen fluorine neon sodium "
      "magnesium aluminum silicon phosphorus sulfur chlorine argon potassium calcium scandium "
      "titanium vanadium chromium manganese iron cobalt nickel copper zinc gallium germanium");
  const std::string usual = name == "flourine"    ? "fluorine"
                            : name == "aluminium" ? "aluminum"
                                                  : name;
  const auto found = std::ranges::find(names, usual);
  return found == names.end() ? "" : std::string(symbols().at(found - names.begin()));
}

}  // namespace star
