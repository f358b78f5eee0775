#include "run/run.hpp"

#include "command.hpp"
#include "io/hdf5.hpp"
#include "parallel/session.hpp"
#include "run/submission.hpp"

namespace poise {
namespace {

RunOptions options_of(Invocation& invocation, const Stopwatch& wall) {
  const Path folder =
      invocation.value("output").value_or("runs" / Path(invocation.operands()[0]).stem());
  if (folder.empty()) {
    throw InputError("--output is empty, but must name a folder.");
  }
  if (invocation.value("from") == "") {
    throw InputError("--from is empty, but must name a run's folder.");
  }
  if (invocation.has("resume") && invocation.has("overwrite")) {
    throw InputError("--resume keeps a run and --overwrite replaces it; give only one of them.");
  }
  return {folder, invocation.has("resume"), invocation.has("overwrite"), invocation.has("quiet"),
          wall,   &invocation.registry()};
}

int run(Invocation& invocation) {
  const Stopwatch wall;
  catch_signals();
  hdf5::start_library();
  const MpiSession session;
  const Communicator ranks = Communicator::world();
  if (ranks.rank() > 0) {
    invocation.host().mute();
  }

  const Failures failures(ranks);
  const Room room(ranks);
  Case setup;
  std::optional<Run> job;
  const std::optional<Failure> refusal = failures.guard([&] {
    RunOptions options;
    ranks.together([&] {
      options = options_of(invocation, wall);
      setup = Submission{invocation.operands()[0], invocation.values("set"), options.folder,
                         options.resume, invocation.value("from")}
                  .load(invocation.registry(), invocation.host(), &room);
    });
    job.emplace(setup, ranks, invocation.host(), options);
  });
  if (refusal) {
    // This comes before MPI ends, after which a launcher may kill the ranks at any moment.
    if (ranks.rank() == 0) {
      refusal->print();
    }
    return refusal->exit_status();
  }
  const Status status = job->execute(failures);
  return status == Status::finished  ? exit_status::done
         : status == Status::stopped ? exit_status::stopped
                                     : exit_status::failed;
}

const Registration registration({
    .name = "run",
    .summary = "Run a case, also under mpirun",
    .operands = {"CASE"},
    .options = {set_option(),
                {"output", "DIR", "The run's folder; by default runs/NAME, for a case NAME.json"},
                {"resume", "", "Continue from the folder's checkpoint, or start if it has none"},
                {"from", "DIR", "Start from another run's checkpoint, on other numbers of cells"},
                {"overwrite", "", "Replace the run that the folder holds"},
                {"quiet", "", "Print only warnings and errors"}},
    .details = "SIGTERM, SIGINT (Ctrl-C) and SIGUSR1 finish the step, write a checkpoint and a\n"
               "snapshot, and exit with status 3, as do time.max_steps and time.max_wall_seconds.",
    .run = run,
});

}  // namespace
}  // namespace poise
