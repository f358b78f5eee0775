// A star that is heated by a network.
#pragma once

#include <poise/problem.hpp>

#include "model.hpp"
#include "resolution.hpp"

namespace star {

enum class Stage { hydrogen, helium, advanced };

/// By the temperature where the most heat is released.
Stage stage_of(const Model& model, const Span& span);

/// Picks the network that suits the burning within `span`, or else gives the case's its nuclei.
/// With `like_model`, the network screens and burns nitrogen as the model's code has.
/// Throws InputError if the model has no isotopes, or needs rates that are not shipped.
void set_network(poise::CaseDefaults& defaults, const Model& model, const Span& span,
                 bool like_model);

/// What the plasma's own neutrinos take from a cell, erg/(cm^3 s).
double neutrino_cooling(const Model& model, const Span& cell);

/// The network's power, in erg/s, as if the grid's layers went all round the star.
double nuclear_luminosity(const poise::Flow& flow, const Resolution& resolution);

}  // namespace star
