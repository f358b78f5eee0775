// The result of a stability analysis, for people and for programs.
#pragma once

#include "stability/analysis.hpp"

namespace poise {

/// The verdict, the growth by wavenumber, and the fastest mode drawn with characters.
std::string stability_text(const Stability& result);
/// With a grid, it also has the corners of the cells in a vertical plane, for drawing the mode.
std::string stability_json(const Stability& result, const Grid* grid = nullptr);

}  // namespace poise
