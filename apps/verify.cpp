#include <iostream>
#include <optional>
#include <sstream>

#include "command.hpp"
#include "parallel/session.hpp"
#include "verify/laws.hpp"

namespace poise {
namespace {

int verify_plugin(Invocation& invocation) {
  const Registry& registry = invocation.registry();
  const PluginInfo& info = registry.find(invocation.operands()[0]);
  std::optional<MpiSession> session;
  if (verify::needs_mpi(info.kind)) {
    session.emplace();
  }
  const Communicator ranks = session ? Communicator::world() : Communicator();
  std::ostringstream unheard;
  std::ostream& out = ranks.rank() == 0 ? std::cout : unheard;
  verify::Report report(out);
  verify::check_laws({registry, invocation.host(), info, invocation.values("set"), ranks}, report);
  if (report.failures() > 0) {
    out << info.label() << " breaks " << report.failures() << " of " << report.laws() << " laws\n";
    return exit_status::failed;
  }
  out << info.label() << " obeys all " << report.laws() << " laws\n";
  return exit_status::done;
}

const Registration registration({
    .name = "verify",
    .summary = "Check a plugin against the laws of its kind",
    .operands = {"KIND/NAME"},
    .options = {set_option()},
    .details = "--set takes the plugin's parameters; for a problem, also other keys of its case.\n"
               "The exit status is 1 if a law is broken.",
    .run = verify_plugin,
});

}  // namespace
}  // namespace poise
