// The conductivity of a star whose whole temperature is conducted.
#pragma once

#include "heating.hpp"
#include "structure.hpp"

namespace star {

/// The background's temperature differs a little from the model's, and its gradient by more, as
/// the equation of state is another and steps are smoothed. This is the factor on the model's
/// conductivity with which each face of the grid then has the model's radiative flux. It stays
/// within three of one. Throws InputError if the model or the grid cannot balance.
Curve match_conductivity(const Model& model, const Structure& structure, const NetHeating& heating,
                         const poise::Grid& grid);

}  // namespace star
