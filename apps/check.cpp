#include <iostream>

#include "command.hpp"
#include "diagnostics/plugin_errors.hpp"
#include "io/hdf5.hpp"
#include "io/run_folder.hpp"
#include "run/rehearsal.hpp"
#include "run/submission.hpp"

namespace poise {
namespace {

/// Without `--output`, the run may be meant for a larger disk than this one.
void judge_size(const OutputSize& size, Invocation& invocation) {
  const std::optional<std::string> folder = invocation.value("output");
  if (const std::string lack = size.lack_of_room(folder.value_or("runs"), 0); lack.empty()) {
    size.warn_of_many(invocation.host());
  } else if (folder || size.fits_no_disk()) {
    throw InputError(lack);
  } else {
    invocation.host().warn(lack);
  }
  if (invocation.has("size")) {
    std::cerr << "The run would write " << size.text() << ".\n";
  }
}

int check(Invocation& invocation) {
  hdf5::start_library();
  const bool builds = !invocation.has("no-grid");
  const Room room{Communicator()};
  const Case resolved =
      Submission{invocation.operands()[0], invocation.values("set"),
                 invocation.value("output").value_or(""), false, invocation.value("from")}
          .load(invocation.registry(), invocation.host(), builds ? &room : nullptr);
  check_table_names(name_problem_in_errors(resolved, [&] { return resolved.problem->tables(); }));
  journal_names(resolved);
  if (builds) {
    judge_size(rehearse(resolved, invocation.registry(), invocation.host()), invocation);
  }
  std::cout << resolved.json << '\n';
  return exit_status::done;
}

const Registration registration({
    .name = "check",
    .summary = "Validate a case, and print it with all defaults filled in",
    .operands = {"CASE"},
    .options = {set_option(),
                {"from", "DIR", "The run that it would start from"},
                {"output", "DIR", "The run's folder, whose disk must then have room for it"},
                {"size", "", "Also say how much a run would write, on standard error"},
                {"no-grid", "",
                 "Skip the checks that build the grid, for a case too large for this machine"}},
    .run = check,
});

}  // namespace
}  // namespace poise
