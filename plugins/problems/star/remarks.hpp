// What the user should hear about a zone on a grid, before the run.
#pragma once

#include "domain.hpp"
#include "resolution.hpp"

namespace star {

void pass_on_remarks(const poise::Host& host, const Model& model);

/// All must outlive it.
struct Remarks {
  const poise::Host& host;
  const Analysis& star;
  const Span& grid;

  /// Says which of the model's zones is run, and if the grid cuts it.
  void name_zone(std::size_t index) const;
  /// `rate` is in rad/s, and `own` says that it is the model's.
  void name_rotation(double rate, bool own, const Span& zone, double boost) const;
  /// Of the part of a zone that is on the grid.
  void doubt_zone(const Span& zone, const std::string& heating_from, bool convects) const;
  void doubt_width(const Span& zone, const poise::Grid& cells) const;
  /// Both luminosities are in erg/s.
  void doubt_burning(double network, double model) const;
};

/// The relative amplitude of noise that leaves a flow of this Mach number to its heating.
double quiet_noise(double mach);
/// Warns if `noise` is far more.
void doubt_noise(const poise::Host& host, double noise, double mach);

}  // namespace star
