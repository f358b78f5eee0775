#include "diagnostics/spin_watch.hpp"

#include <sstream>

#include "hydro/angular_momentum.hpp"

namespace poise {
namespace {

/// Whether the boundaries leave the angular momentum alone, as slippery ones round the axis do.
bool walls_exert_no_torque(const Model& model) {
  const Geometry& geometry = model.mesh.geometry;
  const auto drags = [](const auto& ends) { return ends[0].no_slip() || ends[1].no_slip(); };
  if (!geometry.closed() || std::ranges::any_of(model.equations.conditions.walls, drags)) {
    return false;
  }
  const Vec3& frame = model.turning.frame;
  const bool whole = geometry.pole(1, 0) && geometry.pole(1, 1) &&
                     2 * model.turning.half_turn <= model.block.cells[2];
  return !model.turning.round || (geometry.periodic(model.block.dimension - 1) &&
                                  (whole || (frame[0] == 0 && frame[1] == 0)));
}

std::string remedy(const Model& model) {
  if (!model.turning.round) {
    return "Only polar and spherical grids conserve it";
  }
  return model.equations.conditions.conserve_angular_momentum
             ? "It is conserved only if the frame turns about the grid's own axis"
             : "Set conserve_angular_momentum to true";
}

}  // namespace

Figures SpinWatch::measure(const Model& model, In state, const Host& host) {
  if (model.block.dimension == 1 || !model.grid().is_curved()) {
    return {};
  }
  const AngularMomentum now(model, state);
  if (first_.empty()) {
    first_ = {now.net};
  }
  in_rings_ = std::max(in_rings_, now.in_rings);
  in_cells_ = std::max(in_cells_, now.in_cells);
  // A flow with next to no mean round the axis has none to spoil.
  const double drift = std::abs(now.net - first_[0]);
  if (!warned_ && !model.turning.conserves() && drift > 0.1 * in_rings_ &&
      drift > 0.01 * in_cells_ && walls_exert_no_torque(model)) {
    warned_ = true;
    std::ostringstream message;
    message.precision(2);
    message << "the angular momentum has drifted by " << drift / in_rings_
            << " times that in the differential rotation. Unless a source exerts this torque, the "
               "scheme does, so do not trust the mean flow round the axis. "
            << remedy(model);
    host.warn(message.str());
  }
  return {{"angular_momentum", now.net}};
}

}  // namespace poise
