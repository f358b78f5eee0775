// The files that grow as a run goes. All functions are called on all ranks.
#pragma once

#include "diagnostics/history.hpp"
#include "diagnostics/probes.hpp"
#include "io/csv.hpp"
#include "io/xdmf.hpp"
#include "run/journals.hpp"
#include "run/output_size.hpp"
#include "run/schedule.hpp"

namespace poise {

class Outputs {
 public:
  /// Changes nothing on the disk. `saved` is empty unless the run resumes.
  Outputs(Path folder, const Simulation& simulation, const Host& host, SavedValues saved);

  /// Takes the files back to where they were when they were saved.
  void open();
  /// Those outputs are due when the simulation reaches their times.
  void expect(const Stops& stops) { due_ = stops; }
  /// These write what the present step does not have yet: what is due, and everything.
  void record_due() { record(simulation_->counters().time == due_.snapshot); }
  void record_all();
  void before_background_update();
  /// Notes how far the files have got, and makes sure that the disk has that much.
  void save(SavedValues& values);

  [[nodiscard]] Figures history_row() { return history_row(survey()); }
  /// Of all that is still to come, from `time` on.
  [[nodiscard]] OutputSize size(double time);

 private:
  /// How far one output has got.
  struct Mark {
    long long step = -1;
    std::size_t length = 0;  ///< bytes or entries; known to the first rank
  };

  void record(bool all);
  void add_snapshot(const SurveyView& survey);
  void write_series();
  void serialize(const Archive& archive);
  [[nodiscard]] SurveyView survey();
  [[nodiscard]] int history_steps() const;
  [[nodiscard]] Figures history_row(const SurveyView& survey);
  [[nodiscard]] Record profiles(const SurveyView& survey) const;

  Path folder_;
  const Simulation* simulation_;
  const Host* host_;
  Communicator ranks_;
  History history_;
  Probes probes_;
  std::optional<SurveyTools> tools_;
  long long tools_updates_ = -1;  ///< of the background, when those were made
  long long observed_step_ = -1;
  long long prepared_step_ = -1;  ///< for the profiles, which may then have failed to be written
  Journals journals_;

  std::optional<CsvLog> history_log_;
  std::optional<CsvLog> probe_log_;
  std::optional<Journal> profile_log_;
  Mark history_mark_;
  Mark probe_mark_;
  Mark profile_mark_;
  std::vector<double> snapshot_times_;
  Stops due_;
  XdmfSeries series_;
  std::size_t listed_ = 0;  ///< snapshots in run.xdmf
};

}  // namespace poise
