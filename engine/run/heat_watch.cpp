#include "run/heat_watch.hpp"

#include <sstream>

#include "hydro/binding.hpp"

namespace poise {
namespace {

constexpr int interval = 50;  // steps; a look takes as long as two residuals
/// An honest flow stays near one.
constexpr double worrying_ratio = 2;

/// A background that has followed the mean may be unstable where the first one was not.
bool can_be_judged(const Model& model, bool began_stable) {
  bool unstable = false;
  bool gravity = false;
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const double g = norm(vector_at(model.gravity(cell), i));
    gravity = gravity || g > 0;
    unstable = unstable || model.balance(cell).buoyancy_frequency_squared[i] <
                               -buoyancy_rounding(g, model.mesh.cells(cell).thickness[i]);
  });
  const Communicator& ranks = model.mesh.ranks;
  const std::optional<int> vertical = model.grid().vertical_axis();
  return (began_stable || !ranks.any(unstable)) && ranks.any(gravity) && !model.background_moves &&
         model.mesh.geometry.closed() && !(vertical && model.mesh.geometry.periodic(*vertical));
}

/// The heat that a state has to begin with, and what its motion, sound and fields could stir up.
/// Sound moves whole layers, whose enthalpies are known only to within that of a cell.
double disturbance(const Model& model, In state) {
  const Layout& layout = model.layout;
  double energy = 0;
  double moving_mass = 0;
  double enthalpy_step = 0;
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const auto field = [&](int index) {
      return state[layout.at(model.block.row(cell), index) + i];
    };
    const ReferenceValues<In>& reference = model.reference(cell).values;
    const double stiffness = reference.gamma1[i] * reference.pressure[i];
    // Relative to the background: the compression and the Mach number, in quadrature.
    double square = std::pow(field(Layout::density) / reference.density[i] +
                                 field(layout.heat()) * reference.gruneisen[i] / stiffness,
                             2);
    for (int axis = 0; axis < layout.dimension; ++axis) {
      square += std::pow(field(Layout::momentum + axis), 2) / (reference.density[i] * stiffness);
      enthalpy_step = std::max(enthalpy_step, std::abs(model.step(cell, cell, axis).enthalpy));
    }
    const double volume = model.mesh.cells(cell).volume[i];
    energy += volume * (std::abs(field(layout.heat())) + 0.5 * stiffness * square);
    moving_mass += volume * reference.density[i] * std::sqrt(square);
  });
  const Communicator& ranks = model.mesh.ranks;
  return ranks.sum(energy + moving_mass * ranks.max(enthalpy_step)) + kept_energy(model.equations);
}

/// Of running sums from the bottom up: the most that a range of layers gains or loses.
double widest_range(const std::vector<double>& sums) {
  return std::ranges::max(sums) - std::ranges::min(sums);
}

}  // namespace

HeatWatch::HeatWatch(const Simulation& simulation, const Host& host, SavedValues saved)
    : simulation_(&simulation), host_(&host) {
  serialize({saved, Archive::restore});
  applies_ = can_be_judged(simulation.model(), !carried_.empty());
  if (applies_ && carried_.empty()) {
    last_ = sample();
    carried_.resize(last_.heat.size());
    given_ = disturbance(simulation.model(), simulation.state());
  }
}

void HeatWatch::serialize(const Archive& archive) {
  archive("heat_watch/time", last_.time);
  archive("heat_watch/updates", last_.updates);
  archive("heat_watch/heat", last_.heat);
  archive("heat_watch/supply", last_.supply);
  archive("heat_watch/carried", carried_);
  archive("heat_watch/given", given_);
}

HeatWatch::Sample HeatWatch::sample() const {
  const Model& model = simulation_->model();
  const Layers& layers = model.layers;
  const auto field = [&](const Index& cell, int index) {
    return simulation_->state()[model.layout.at(model.block.row(cell), index) + cell[0]];
  };
  const auto enthalpy = [&](const Index& cell) {
    return model.reference(cell)->total_enthalpy[cell[0]];
  };
  const std::vector<double> enthalpies = layers.mean(enthalpy);
  const std::vector<double> density =
      layers.mean([&](const Index& cell) { return field(cell, Layout::density); });
  const std::vector<double> heat = layers.mean([&](const Index& cell) {
    return field(cell, model.layout.heat()) +
           (enthalpy(cell) - enthalpies[layers.of(cell)]) * field(cell, Layout::density);
  });
  const EnergyBudget budget = simulation_->budget();

  // Gas that only moves up and down with its layer takes its own enthalpy along, and that is no
  // heat.
  Sample now{simulation_->counters().time, simulation_->counters().background_updates, {0}, {0}};
  double mass = 0;
  for (int n = 0; n < layers.count(); ++n) {
    const double volume = layers.volumes()[n];
    const double lower = 0.5 * (enthalpies[n] - enthalpies[std::max(n - 1, 0)]);
    const double upper = 0.5 * (enthalpies[std::min(n + 1, layers.count() - 1)] - enthalpies[n]);
    const double below = std::exchange(mass, mass + volume * density[n]);
    now.heat.push_back(now.heat.back() + volume * heat[n] - lower * below - upper * mass);
    now.supply.push_back(now.supply.back() + budget.heating[n] + budget.conductive[n] -
                         budget.conductive[n + 1]);
  }
  return now;
}

void HeatWatch::follow(bool last) {
  if (!applies_ || (!last && simulation_->counters().steps % interval != 0)) {
    return;
  }
  const Sample before = std::exchange(last_, sample());
  const double half = 0.5 * (last_.time - before.time);
  given_ += half * (widest_range(before.supply) + widest_range(last_.supply));
  // A background that follows the mean takes heat out of the deviations.
  for (std::size_t n = 0; n < carried_.size() && before.updates == last_.updates; ++n) {
    carried_[n] += half * (before.supply[n] + last_.supply[n]) - (last_.heat[n] - before.heat[n]);
  }
  if (!warned_ && ratio() > worrying_ratio) {
    warn();
  }
}

double HeatWatch::ratio() const {
  return applies_ ? std::ranges::max(carried_) / given_ : std::nan("");
}

void HeatWatch::warn() {
  warned_ = true;
  const Model& model = simulation_->model();
  const auto level = std::ranges::max_element(carried_) - carried_.begin();
  std::ostringstream message;
  message.precision(3);
  message << "the flow outruns its heating: by " << last_.time << " s it has carried "
          << carried_[level] << " erg up through the height " << model.layers.boundaries()[level]
          << " cm, but the sources and the initial state have given it only " << given_
          << " erg. The errors of " << model.equations.wellbalance.label()
          << " drive it, so do not trust its speed. Use a balancing method that is energy-stable, "
             "a grid whose layers follow gravity, or more cells at the zone's edges";
  host_->warn(message.str());
}

}  // namespace poise
