// The files that analyses have to themselves. All functions are called on all ranks.
#pragma once

#include "diagnostics/survey.hpp"
#include "io/journal.hpp"

namespace poise {

class Journals {
 public:
  /// Changes nothing on the disk. Throws InputError if a file that is to be continued does not fit.
  Journals(Path folder, const SurveyView& survey, const SavedValues& saved);

  /// Takes the files back to where they were when they were saved.
  void open(const SurveyView& survey);
  void record_due(const SurveyView& survey);
  void save(SavedValues& values) const;

 private:
  /// How far a file has got.
  enum Mark { entries, step, time };
  struct Entry {
    const Chosen<Analysis>* analysis;
    Cadence cadence;
    std::vector<double>* mark;
    std::optional<Journal> journal = {};  ///< on the first rank
  };

  [[nodiscard]] Path path_of(const Entry& entry) const {
    return folder_ / (entry.analysis->name + ".h5");
  }

  Path folder_;
  Communicator ranks_;
  /// With those of analyses that are switched off for now.
  SavedValues marks_;
  std::vector<Entry> entries_;
};

}  // namespace poise
