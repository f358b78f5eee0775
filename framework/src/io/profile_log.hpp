// profiles.h5. HDF5 files do not survive a kill while their structure changes. So this one has room
// for its next entries from the start, and when that runs out a larger copy replaces it.
#pragma once

#include "diagnostics/profiles.hpp"
#include "io/hdf5.hpp"

namespace poise {

/// For one rank to use.
class ProfileLog {
 public:
  /// Keeps up to `entries` of those that the file holds. `sample` shows what an entry is like.
  ProfileLog(Path path, const Profiles& sample, std::size_t entries);

  void append(const Profiles& entry);
  void sync() const;
  /// In entries.
  [[nodiscard]] std::size_t length() const { return entries_; }

 private:
  void rebuild(const Profiles& sample);

  Path path_;
  std::size_t entries_;
  std::size_t capacity_ = 0;
  std::optional<hdf5::File> file_;
  std::vector<hdf5::Dataset> datasets_;
};

}  // namespace poise
