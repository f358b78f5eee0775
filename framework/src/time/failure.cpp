#include "time/failure.hpp"

#include <sstream>

namespace poise {

std::string explain_failure(const Simulation& simulation, double dt,
                            const std::optional<Fault>& fault) {
  const Model& model = simulation.model();
  const Communicator& ranks = model.mesh.ranks;
  const Tally& tally = simulation.tally();
  std::ostringstream where;
  // Without a fault, the step has followed a runaway, which is where signals are fastest.
  const FlowView view = simulation.flow();
  std::pair<Index, double> fastest{{}, -1};
  for (int row = 0; row < view.rows(); ++row) {
    const FlowRow cells = view.row(row);
    for (int i = 0; i < cells.count; ++i) {
      const double speed = norm(cells.velocity(i)) + cells.sound_speed[i];
      fastest = speed > fastest.second ? std::pair(shifted(model.block.row_start(row), 0, i), speed)
                                       : fastest;
    }
  }
  const bool leads = ranks.max(fastest.second) == fastest.second;
  if (ranks.any(fault.has_value()) ? fault.has_value() : leads) {
    const Index cell = fault ? fault->cell : fastest.first;
    const int i = cell[0];
    const FlowRow cells = view.row(model.block.row(cell));
    where << model.mesh.describe(model.block.global(cell)) << ": "
          << (fault ? fault->cause
                    : "signals are fastest here, with " + model.setup.flux.label() + " and " +
                          model.setup.eos.label())
          << ". The cell's last good state: density " << cells.density(i) << " g/cm^3, pressure "
          << cells.pressure(i) << " erg/cm^3, temperature "
          << cells.background.temperature[i] + cells.deviation.temperature[i] << " K, Mach number "
          << cells.mach(i);
  }
  std::ostringstream message;
  message << "step " << tally.steps + 1 << " at time " << tally.time << " s ";
  if (std::isfinite(tally.time + dt)) {
    message << "collapsed to dt = " << dt << " s in " << ranks.first(where.str());
  } else {
    message
        << "has nothing to limit its length, as nothing moves; set time.end or a fixed time.step";
  }
  return message.str();
}

}  // namespace poise
