// An HDF5 file that grows by an entry at a time, such as profiles.h5. HDF5 files do not survive a
// kill while their structure changes. So this one has room for its next entries from the start, and
// when that runs out a larger copy replaces it.
#pragma once

#include "io/hdf5.hpp"
#include "poise/analysis.hpp"

namespace poise {

/// For one rank to use. The last series of an entry is its time.
class Journal {
 public:
  /// Keeps up to `entries` of those that the file holds. `sample` shows what an entry is like.
  /// Series that the sample lacks are kept and go on as NaN, and new ones have been NaN so far.
  Journal(Path path, const Record& sample, std::size_t entries);
  /// Throws InputError if entries like `sample` would not mean the same as those in the file.
  static void require_fit(const Path& path, const Record& sample);

  /// The entries that a copy gets room for, if it has so many.
  static std::size_t capacity_for(std::size_t entries) { return entries + entries / 2 + 16; }

  void append(const Record& entry);
  void sync() const;
  /// In entries.
  [[nodiscard]] std::size_t length() const { return entries_; }

 private:
  void rebuild(const Record& sample);
  void write_copy(const Record& sample, std::size_t capacity);

  Path path_;
  std::size_t entries_;
  std::size_t capacity_ = 0;
  std::vector<Series> ended_;
  std::optional<hdf5::File> file_;
  std::vector<hdf5::Dataset> datasets_;  ///< of those, and then of an entry
};

}  // namespace poise
