#include "background/check.hpp"

#include <iostream>

#include "case/resolve.hpp"
#include "command.hpp"
#include "diagnostics/analyses.hpp"
#include "diagnostics/plugin_errors.hpp"
#include "diagnostics/probes.hpp"
#include "hydro/initial_state.hpp"
#include "io/run_folder.hpp"
#include "run/output_size.hpp"
#include "solver/preconditioning.hpp"

namespace poise {
namespace {

/// Builds all else that a run starts from, and throws it away.
void check_model(const Case& setup, const Model& model) {
  Residual residual(model);
  if (setup.settings.time.implicit) {
    const StageCells cells(model);
    const Preconditioning suited{SolverSetup(setup), cells};
  }
  std::vector<double> state(model.layout.size());
  fill_initial_state(model, state.data());
  residual.load(state.data());
  if (residual.loaded()) {
    SurveyTools tools(model);
    try_analyses(SurveyView(tools, setup, residual, 0));
  }
}

int check(Invocation& invocation) {
  const Case resolved = load_case(invocation.registry(), invocation.host(),
                                  invocation.operands()[0], invocation.values("set"));
  check_table_names(name_problem_in_errors(resolved, [&] { return resolved.problem->tables(); }));
  journal_names(resolved);
  if (!invocation.has("no-grid")) {
    try {
      check_size(resolved, Communicator());
      const Model model{Equations(resolved), Communicator()};
      check_model(resolved, model);
      const Probes probes(resolved, model);
      const OutputSize size(resolved, model, 0);
      size.warn_of_many(invocation.host());
      if (invocation.has("size")) {
        std::cerr << "The run would write " << size.text() << ".\n";
      }
    } catch (const InputError& error) {
      throw InputError(resolved.file + ": " + error.what());
    }
  }
  std::cout << resolved.json << '\n';
  return exit_status::done;
}

const Registration registration({
    .name = "check",
    .summary = "Validate a case, and print it with all defaults filled in",
    .operands = {"CASE"},
    .options = {set_option(),
                {"size", "", "Also say how much a run would write, on standard error"},
                {"no-grid", "",
                 "Skip the checks that build the grid, for a case too large for this machine"}},
    .run = check,
});

}  // namespace
}  // namespace poise
