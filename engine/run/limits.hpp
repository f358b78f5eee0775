// What interrupts a run: signals, and the limits on steps and wall time.
#pragma once

#include "run/stopwatch.hpp"
#include "time/simulation.hpp"

namespace poise {

/// From now on SIGTERM, SIGINT and SIGUSR1 only ask the run to stop.
void catch_signals();

class Limits {
 public:
  /// Steps count from `first_step`, and seconds from the start of `wall`.
  Limits(const Settings& settings, long long first_step, Stopwatch wall);

  struct Verdict {
    std::string stop;  ///< why the run must stop, if it must
    bool checkpoint = false;
  };
  /// Called on all ranks between steps, and the same on all of them.
  [[nodiscard]] Verdict check(long long step, const Communicator& ranks) const;
  void note_checkpoint() { since_checkpoint_ = {}; }

 private:
  const Settings* settings_;
  long long first_step_;
  Stopwatch wall_;
  Stopwatch since_checkpoint_;
};

}  // namespace poise
