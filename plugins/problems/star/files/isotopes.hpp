// The names of isotopes in stellar models.
#pragma once

#include <optional>
#include <poise/background.hpp>

namespace star {

/// By MESA's name, such as "he4" or "al26-1".
std::optional<poise::Species> isotope(const std::string& name);

/// "c" for "carbon"; empty if that is no element.
std::string element_symbol(const std::string& name);

}  // namespace star
