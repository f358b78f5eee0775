#include "python.hpp"

namespace poise {
namespace {

int plot(Invocation& invocation) {
  Python().take_over({"plot"}, invocation, {"field", "snapshot", "output"});
}

const Registration registration({
    .name = "plot",
    .summary = "Draw a run's fields, history and profiles as PNG files",
    .operands = {"DIR"},
    .options = {{"field", "NAME", "Draw this field, and leave out all that is not named", true},
                {"snapshot", "N", "Draw this snapshot in place of the last, or `all`", true},
                {"output", "DIR", "Where the pictures go; by default plots/ in the run's folder"}},
    .details = python_help,
    .run = plot,
});

}  // namespace
}  // namespace poise
