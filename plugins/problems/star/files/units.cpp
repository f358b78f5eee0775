#include "units.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "lines.hpp"

namespace star {
namespace {

struct Symbol {
  std::string_view spellings;
  double in_cgs;
  Dimension dimension;
};

constexpr Dimension duration{0, 0, 1, 0};
constexpr Dimension force{1, 1, -2, 0};
constexpr Dimension energy{1, 2, -2, 0};
constexpr std::array symbols{Symbol{"cm", 1, dimension::length},
                             Symbol{"m", 1e2, dimension::length},
                             Symbol{"km", 1e5, dimension::length},
                             Symbol{"Mm", 1e8, dimension::length},
                             Symbol{"mm", 0.1, dimension::length},
                             Symbol{"au", 1.495978707e13, dimension::length},
                             Symbol{"cc", 1, {0, 3, 0, 0}},
                             Symbol{"g gm gram grams", 1, dimension::mass},
                             Symbol{"kg", 1e3, dimension::mass},
                             Symbol{"s sec", 1, duration},
                             Symbol{"d day", 86400, duration},
                             Symbol{"yr", 3.15576e7, duration},
                             Symbol{"K kelvin", 1, dimension::temperature},
                             Symbol{"MK", 1e6, dimension::temperature},
                             Symbol{"mK", 1e-3, dimension::temperature},
                             Symbol{"GK", 1e9, dimension::temperature},
                             Symbol{"keV", 1.160451812e7, dimension::temperature},
                             Symbol{"erg ergs", 1, energy},
                             Symbol{"J", 1e7, energy},
                             Symbol{"W watt", 1e7, dimension::power},
                             Symbol{"dyn dyne dynes", 1, force},
                             Symbol{"N", 1e5, force},
                             Symbol{"Ba barye", 1, dimension::pressure},
                             Symbol{"Pa", 10, dimension::pressure},
                             Symbol{"GPa", 1e10, dimension::pressure},
                             Symbol{"bar", 1e6, dimension::pressure},
                             Symbol{"Rsun Rsol Rsolar solRad", sun::radius, dimension::length},
                             Symbol{"Msun Msol Msolar solMass", sun::mass, dimension::mass},
                             Symbol{"Lsun Lsol Lsolar solLum", sun::luminosity, dimension::power},
                             Symbol{"% percent", 0.01, dimension::none},
                             Symbol{"rad amu none dimensionless fraction", 1, dimension::none}};

/// Letter case counts only where it tells two apart.
const Symbol* symbol_spelt(const std::string& word) {
  const Symbol* found = nullptr;
  int loose_matches = 0;
  for (const Symbol& symbol : symbols) {
    for (const std::string_view spelling : words_of(symbol.spellings)) {
      if (spelling == word) {
        return &symbol;
      }
      if (lowered(spelling) == lowered(word)) {
        found = &symbol;
        ++loose_matches;
      }
    }
  }
  return loose_matches == 1 ? found : nullptr;
}

/// In ASCII, with blanks for all that only groups or multiplies.
std::string simplified(std::string text) {
  static constexpr std::array<std::array<std::string_view, 2>, 22> changes{
      {{"**", "^"},       {"\\odot", "sun"}, {"☉", "sun"}, {"⊙", "sun"}, {"⁻", "-"},
       {"¹", "1"},        {"²", "2"},        {"³", "3"},   {"·", " "},   {"−", "-"},
       {"*", " "},        {"(", " "},        {")", " "},   {"{", ""},    {"}", ""},
       {"$", ""},         {"_", ""},         {"^ ", "^"},  {"/", " / "}, {"mass frac", "frac"},
       {"log10", "log "}, {"dex", "log "}}};
  for (const auto& [from, to] : changes) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
      text.replace(at, from.size(), to);
    }
  }
  return text;
}

/// One symbol or number, with any exponent: "cm^-3", "cm3", "10^9".
std::optional<std::pair<Symbol, int>> factor_of(std::string_view word) {
  const bool numeric = std::isdigit(static_cast<unsigned char>(word[0])) != 0;
  const std::size_t end = std::min(word.find_first_of(numeric ? "^" : "^-0123456789"), word.size());
  const std::string_view exponent = word.substr(end + (word.substr(end).starts_with('^') ? 1 : 0));
  const double given = end < word.size() ? fortran_number(exponent).value_or(NAN) : 1;
  if (!(std::abs(given) < 100) || given != std::round(given)) {
    return std::nullopt;
  }
  const auto power = static_cast<int>(given);
  if (numeric) {
    const std::optional<double> number = fortran_number(word.substr(0, end));
    return number ? std::optional(std::pair(Symbol{"", *number, {}}, power)) : std::nullopt;
  }
  const Symbol* symbol = symbol_spelt(std::string(word.substr(0, end)));
  return symbol != nullptr ? std::optional(std::pair(*symbol, power)) : std::nullopt;
}

double solar_value(const Dimension& wanted) {
  return wanted == dimension::length  ? sun::radius
         : wanted == dimension::mass  ? sun::mass
         : wanted == dimension::power ? sun::luminosity
                                      : 0;
}

}  // namespace

std::optional<Unit> parse_unit(const std::string& text, const Dimension& wanted) {
  const std::string plain = simplified(text);
  Unit unit;
  Dimension found{};
  int side = 1;  // All after a slash divides, as in "erg/g s".
  for (const std::string_view word : words_of(plain)) {
    const std::string low = lowered(word);
    if (word == "/") {
      side = -1;
    } else if (low == "log") {
      unit.is_logarithm = true;
    } else if (low == "cgs" || low == "solar") {
      unit.in_cgs *= low == "cgs" ? 1 : solar_value(wanted);
      found = wanted;
    } else if (const auto factor = factor_of(word)) {
      const auto& [symbol, power] = *factor;
      unit.in_cgs *= std::pow(symbol.in_cgs, side * power);
      for (std::size_t k = 0; k < found.size(); ++k) {
        found.at(k) += side * power * symbol.dimension.at(k);
      }
    } else {
      return std::nullopt;
    }
  }
  return found == wanted && std::isnormal(unit.in_cgs) ? std::optional(unit) : std::nullopt;
}

}  // namespace star
