// A simulation and its folder, from the start or a checkpoint to the end or a stop.
#pragma once

#include "io/run_folder.hpp"
#include "io/summary.hpp"
#include "registry/registry.hpp"
#include "run/failures.hpp"
#include "run/heat_watch.hpp"
#include "run/limits.hpp"
#include "run/outputs.hpp"
#include "run/progress.hpp"

namespace poise {

struct RunOptions {
  Path folder;
  bool resume = false;
  bool overwrite = false;
  bool quiet = false;
  Stopwatch wall = {};  ///< since the process started
  /// The plugins with which to read a run that this one starts from.
  const Registry* registry = nullptr;
};

/// All functions are called on all ranks.
class Run {
 public:
  /// Throws InputError, with nothing written, if the case or the folder will not do.
  Run(const Case& setup, const Communicator& ranks, const Host& host, RunOptions options);

  /// Says on standard error how the run ended.
  Status execute(const Failures& failures);

 private:
  void start_simulation();
  [[nodiscard]] std::unique_ptr<Simulation> start_from_earlier() const;
  void resume_simulation();
  void claim_folder();
  void open_folder();
  void advance();
  void conclude();
  void salvage(const Failure& failure, const Failures& failures);
  void serialize(const Archive& archive);
  void save_checkpoint();
  void gather_results();
  void save_summary();
  void timed(const std::function<void()>& output);
  void say(const std::string& text) const;
  [[nodiscard]] bool finished() const;

  const Case* setup_;
  const Host* host_;
  Communicator ranks_;
  RunOptions options_;
  Opening opening_ = Opening::fresh;
  std::optional<RunFolder> folder_;  ///< on the first rank
  std::unique_ptr<Simulation> simulation_;
  std::optional<Outputs> outputs_;
  std::optional<HeatWatch> heat_watch_;
  Summary summary_;
  double earlier_wall_seconds_ = 0;
  bool recording_ = false;
  bool stepping_ = false;      ///< which stays set if a step fails
  bool checkpointed_ = false;  ///< for the last time
};

}  // namespace poise
