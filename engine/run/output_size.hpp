// How much a run will write, as far as its case tells.
#pragma once

#include "io/files.hpp"
#include "time/simulation.hpp"

namespace poise {

/// A file that grows by an entry at a time.
struct GrowingFile {
  /// A table, and an HDF5 journal, whose entries are like these.
  GrowingFile(const Figures& row, Cadence when);
  GrowingFile(const Record& sample, Cadence when);

  [[nodiscard]] double bytes(double entries) const;

  Cadence cadence;
  bool follows_snapshots = true;  ///< whether each of them brings an entry
  bool is_journal = false;
  double entry_bytes = 0;
  double fixed_bytes = 0;
};

class OutputSize {
 public:
  /// From `time` on. Called on all ranks.
  OutputSize(const Simulation& simulation, const std::vector<GrowingFile>& files, double time);

  /// "3 snapshots and the other files, about 12 MB", and what depends on the run's length.
  [[nodiscard]] std::string text() const;
  /// Warns if there are thousands of snapshots.
  void warn_of_many(const Host& host) const;
  /// Why the disk of `folder`, which need not exist yet, is too small; nothing if it is not. The
  /// files that are to be `replaced` in it count as free.
  [[nodiscard]] std::string lack_of_room(const Path& folder, double replaced) const;
  [[nodiscard]] bool fits_no_disk() const { return certain_bytes_ > 1e15 && !timed_; }

 private:
  void count_snapshots(const Simulation& simulation, std::optional<double> duration);

  double snapshots_;
  bool timed_;  ///< the clock may end the submission after far fewer
  double snapshot_bytes_ = 0;
  double bytes_ = 0;
  double certain_bytes_ = 0;  ///< without those of steps that the run may never take
  /// What comes on top, if the number of steps or of snapshots is not known.
  double bytes_a_step_ = 0;
  bool more_snapshots_ = false;
  std::string cause_;  ///< of that many snapshots, if it is `output.interval`
};

}  // namespace poise
