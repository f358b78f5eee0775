// When a run pauses for its outputs, and when it is done. This depends only on the simulation's
// state, so an interrupted run takes the same steps as an unbroken one.
#pragma once

#include "time/simulation.hpp"

namespace poise {

/// Times, which are infinite if none is set.
struct Stops {
  double snapshot;
  double profiles;  ///< never later, since a snapshot has its profiles
};
Stops next_stops(const Settings& settings, const Counters& counters);

/// The fraction of the run that is done, which is 1 or more at its end.
double fraction_done(const Case& setup, const Counters& counters);

}  // namespace poise
