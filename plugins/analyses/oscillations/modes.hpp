// The adiabatic oscillations of a background between rigid walls.
#pragma once

#include "oscillations/profile.hpp"

namespace oscillations {

/// Frequencies in Hz, from the lowest order up. A negative one is a rate of growth, over 2 pi.
struct Modes {
  std::vector<double> g;
  /// The mode between the two series. At degree 1 with self-gravity it is a shift of the whole
  /// star, which only the walls resist; it may then lie among the g modes, or below all that are
  /// listed.
  std::optional<double> f;
  std::vector<double> p;
};

struct Search {
  double wave;        ///< a degree, or on a plane a wavenumber in 1/cm
  double attraction;  ///< G with self-gravity, and else zero
  int g_orders;
  int p_orders;
  double tolerance;  ///< relative
};

/// There are fewer g modes than were asked for, or none, unless some gas is stable.
Modes find_modes(const Profile& profile, const Search& search);

}  // namespace oscillations
