#include <iostream>

#include "case/resolve.hpp"
#include "command.hpp"

namespace poise {
namespace {

int check(Invocation& invocation) {
  const Case resolved = load_case(invocation.registry(), invocation.host(),
                                  invocation.operands()[0], invocation.values("set"));
  std::cout << resolved.json << '\n';
  return exit_status::done;
}

const Registration registration({
    .name = "check",
    .summary = "Validate a case, and print it with all defaults filled in",
    .operands = {"CASE"},
    .options = {set_option()},
    .run = check,
});

}  // namespace
}  // namespace poise
