#include "python.hpp"

namespace poise {
namespace {

int overshoot(Invocation& invocation) { Python().take_over({"overshoot"}, invocation, {"output"}); }

const Registration registration({
    .name = "overshoot",
    .summary = "Fit MESA's overshoot to the mixing of runs, or say why not",
    .operands = {"DIR..."},
    .options = {{"output", "DIR", "Where the inlist, the tables and the picture go"}},
    .details = std::string(
                   "The runs need output.mixing. Several, of one star on other grids or at other\n"
                   "boosts, are checked for convergence and extrapolated.\n") +
               python_help,
    .run = overshoot,
});

}  // namespace
}  // namespace poise
