// How far from its reference an expansion holds.
#pragma once

#include <span>

#include "thermo/expansion_neighbourhood.hpp"

namespace poise::expansion {

/// Adds the radii to the other coefficients, by trying those against the full equation of state.
/// `tolerance` is the error allowed, in units of p0 or T0.
void store_radii(std::span<double> c, const Neighbourhood& near, bool mixing, double tolerance);

}  // namespace poise::expansion
