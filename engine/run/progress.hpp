// The progress line on standard error. A terminal shows one line that changes; a log gets a new
// one now and then.
#pragma once

#include "run/forecast.hpp"
#include "run/stopwatch.hpp"
#include "time/simulation.hpp"

namespace poise {

class Progress {
 public:
  explicit Progress(bool shown) : shown_(shown) {}

  void update(const Simulation& simulation);
  /// Shows the last state, and ends the line.
  void finish(const Simulation& simulation) const;

 private:
  void show(const Simulation& simulation, const std::string& ending) const;

  bool shown_;
  Stopwatch watch_;
  Forecast forecast_;
  double due_ = 0;
};

}  // namespace poise
