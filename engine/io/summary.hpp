// summary.json
#pragma once

#include "io/files.hpp"
#include "time/simulation.hpp"

namespace poise {

enum class Status { finished, stopped, failed };

struct Summary {
  Status status = Status::finished;
  std::string reason = {};  ///< unless it finished
  /// Since the run began, across restarts.
  double wall_seconds = 0;
  double output_seconds = 0;
  double peak_memory = 0;  ///< bytes, summed over the ranks
  Figures last_row = {};
  Figures results = {};
};

/// For one rank to call.
void write_summary(const Path& path, const Simulation& simulation, const Summary& summary);

/// The time at which the run finished, if there is a summary that says so.
std::optional<double> read_finishing_time(const Path& path);

}  // namespace poise
