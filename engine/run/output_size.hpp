// How much a run will write, as far as its case tells.
#pragma once

#include "background/model.hpp"
#include "io/files.hpp"

namespace poise {

/// Of the snapshots and checkpoints, which dwarf the other files.
class OutputSize {
 public:
  /// From `time` on. A run that ends by itself counts with its first and last snapshot only.
  OutputSize(const Case& setup, const Model& model, double time);

  /// "3 snapshots and a checkpoint, about 12 MB"
  [[nodiscard]] std::string text() const;
  /// Warns if there are thousands of snapshots.
  void warn_of_many(const Host& host) const;
  /// Throws InputError if the disk of `folder`, which need not exist yet, is too small. The files
  /// that are to be `replaced` in it count as free.
  void require_room(const Path& folder, double replaced) const;

 private:
  double snapshots_;
  bool timed_;  ///< the clock may end the submission after far fewer
  double bytes_;
  std::string cause_;  ///< of that many snapshots, if it is `output.interval`
};

}  // namespace poise
