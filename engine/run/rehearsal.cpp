#include "run/rehearsal.hpp"

#include "background/room.hpp"
#include "run/earlier_run.hpp"
#include "run/outputs.hpp"

namespace poise {

OutputSize rehearse(const Case& setup, const Registry& registry, const Host& host) {
  const Communicator alone;
  std::optional<OutputSize> size;
  try {
    refuse_without_memory([&] {
      const double time = setup.settings.from.empty()
                              ? 0
                              : EarlierRun(setup, registry, alone).simulation().counters().time;
      const Simulation simulation(setup, alone);
      size = Outputs({}, simulation, host, {}).size(time);
    });
  } catch (const InputError& error) {
    throw InputError(setup.file + ": " + error.what());
  }
  return size.value();
}

}  // namespace poise
