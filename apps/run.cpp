#include <iostream>

#include "case/resolve.hpp"
#include "command.hpp"
#include "diagnostics/history.hpp"
#include "diagnostics/time_scales.hpp"
#include "io/csv.hpp"
#include "io/first_rank.hpp"
#include "io/run_folder.hpp"
#include "io/snapshot.hpp"
#include "io/summary.hpp"
#include "io/xdmf.hpp"
#include "parallel/session.hpp"
#include "run/progress.hpp"
#include "run/schedule.hpp"

namespace poise {
namespace {

int run(Invocation& invocation) {
  const Stopwatch wall;
  const MpiSession session;
  const Communicator ranks = Communicator::world();
  if (ranks.rank() > 0) {
    invocation.host().mute();
  }
  const std::string file = invocation.operands()[0];
  const Case setup =
      load_case(invocation.registry(), invocation.host(), file, invocation.values("set"));
  const Path path = invocation.value("output").value_or("runs" / Path(file).stem());
  Simulation simulation(setup, ranks);
  const Tally& tally = simulation.tally();

  std::optional<RunFolder> folder;
  std::optional<CsvLog> log;
  on_first_rank(ranks, [&] {
    folder.emplace(path, invocation.host());
    if (!folder->results({}).empty() && !invocation.has("overwrite")) {
      throw InputError(path.string() + " holds a run. Use --overwrite to replace it.");
    }
    folder->claim();
    folder->clear({});
    write_text(path / file_name::resolved_case, setup.json + '\n');
    for (const auto& [name, table] : setup.problem->tables()) {
      write_table(path / (name + ".csv"), table);
    }
    log.emplace(path / file_name::history, 0);
  });

  History history;
  Summary summary;
  std::vector<double> times;
  Progress progress(ranks.rank() == 0 && !invocation.has("quiet"));
  const int every =
      setup.settings.output.history_steps.value_or(setup.settings.time.implicit() ? 1 : 10);
  for (double stop = 0;; stop = next_stop(setup.settings, tally), simulation.step(stop)) {
    const bool done = fraction_done(setup, tally) >= 1;
    if (done || tally.time == stop || tally.steps % every == 0) {
      summary.last_row = history.row(simulation);
      on_first_rank(ranks, [&] { log->append(summary.last_row); });
    }
    if (done || tally.time == stop) {
      write_snapshot(path / snapshot_name(times.size()), simulation);
      times.push_back(tally.time);
      on_first_rank(ranks, [&] {
        write_text(path / file_name::series, xdmf_series(simulation.model(), times));
      });
    }
    if (done || tally.steps == setup.settings.time.max_steps) {
      summary.status = done ? Status::finished : Status::stopped;
      break;
    }
    progress.update(simulation);
  }
  progress.finish(simulation);
  summary.results = setup.problem->results(simulation.flow());
  summary.results.emplace_back("brunt_vaisala_time", brunt_vaisala_time(simulation.model()));
  summary.results.emplace_back("sound_crossing_time", sound_crossing_time(simulation.model()));
  summary.wall_seconds = wall.seconds();
  on_first_rank(ranks, [&] { write_summary(path / file_name::summary, simulation, summary); });
  return summary.status == Status::finished ? exit_status::done : exit_status::stopped;
}

const Registration registration({
    .name = "run",
    .summary = "Run a case, also under mpirun",
    .operands = {"CASE"},
    .options = {set_option(),
                {"output", "DIR", "The run's folder; by default runs/NAME, for a case NAME.json"},
                {"overwrite", "", "Replace the run that the folder holds"},
                {"quiet", "", "Show no progress"}},
    .run = run,
});

}  // namespace
}  // namespace poise
