#include "python.hpp"
#include "registry/paths.hpp"

namespace poise {
namespace {

int compare(Invocation& invocation) {
  std::vector<std::string> start{"compare", "--executable=" + executable_path().string()};
  if (invocation.has("overwrite")) {
    start.emplace_back("--overwrite");
  }
  Python().take_over(start, invocation, {"vary", "set", "output", "jobs", "field", "plugin-path"});
}

const Registration registration({
    .name = "compare",
    .summary = "Run every combination of some settings, and compare the results",
    .operands = {"CASE"},
    .options = {{.name = "vary",
                 .value_name = "KEY=A,B,...",
                 .help = "The values that a key takes; each is as in --set",
                 .repeats = true,
                 .required = true},
                set_option(),
                {.name = "output",
                 .value_name = "DIR",
                 .help = "The folder for the runs, comparison.csv and report.html",
                 .required = true},
                {"jobs", "N", "Runs at a time; by default one for each core"},
                {"field", "NAME", "Show this field in the report, in place of the usual", true},
                {"overwrite", "", "Run everything afresh"}},
    .details =
        std::string("Run again, it skips what has finished and resumes what has stopped.\n") +
        python_help,
    .run = compare,
});

}  // namespace
}  // namespace poise
