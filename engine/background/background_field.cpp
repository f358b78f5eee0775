#include "background/background_field.hpp"

#include <set>
#include <sstream>

#include "mesh/layers.hpp"
#include "poise/eos_inversion.hpp"

namespace poise {
namespace {

bool has_mass(const Species& species) { return species.mass_number > 0; }

/// The heat that raises the pressure as much as a change of composition does, per gram.
double equivalent_heat(const Thermodynamics& thermodynamics, const ReferenceState& reference,
                       double ions, double electrons) {
  std::vector<In> coefficients;
  coefficients.reserve(reference.coefficients.size());
  for (const double& coefficient : reference.coefficients) {
    coefficients.push_back(&coefficient);
  }
  const ThermoState& state = reference.state;
  const double zero = 0;
  double pressure = 0;
  thermodynamics.pressure_from_heat({1, &state.density, &state.pressure, &state.temperature,
                                     coefficients, &zero, &ions, &electrons},
                                    &zero, &pressure);
  return pressure / (state.gruneisen() * state.density * (ions + electrons));
}

}  // namespace

BackgroundField::BackgroundField(const Equations& equations, BackgroundShift shift)
    : equations_(equations),
      shift_(std::move(shift)),
      species_(equations.problem->species()),
      problem_species_(species_.size()) {
  for (const SpeciesSettings& added : equations.conditions.species) {
    species_.push_back(added.species);
    case_sets_composition_ =
        case_sets_composition_ || (has_mass(added.species) && !added.from_network);
  }
  std::set<std::string> names;
  for (const Species& species : species_) {
    if (!names.insert(species.name).second) {
      throw InputError("species: two are called \"" + species.name + "\"; give each its own name");
    }
  }
  composition_varies_ = std::any_of(species_.begin(), species_.end(), has_mass);
  const std::optional<GammaLaw> law = equations.eos->gamma_law();
  thermodynamics_ =
      law ? make_gamma_law(*law, composition_varies_)
          : make_expansion(*equations.eos, composition_varies_, equations.eos_tolerance);
}

Background BackgroundField::unshifted(const Site& site) const {
  Background background = equations_.problem->background(site);
  if (background.species.size() != problem_species_) {
    throw InputError("it names " + std::to_string(problem_species_) + " species but gives " +
                     std::to_string(background.species.size()) + " values");
  }
  for (const SpeciesSettings& added : equations_.conditions.species) {
    const double distance = site.height - added.height;
    const double step =
        added.width > 0 ? std::tanh(distance / added.width) : std::copysign(1.0, distance);
    background.species.push_back(added.below + 0.5 * (1 + step) * (added.above - added.below));
  }
  compose(background);
  // The problem's enthalpy holds for its own composition, unless that makes no difference.
  if (!background.total_enthalpy || (case_sets_composition_ && !equations_.eos->gamma_law())) {
    background.total_enthalpy = reference(background).state.enthalpy() + background.potential +
                                0.5 * dot(background.velocity, background.velocity);
  }
  return background;
}

Background BackgroundField::at(const Site& site) const {
  try {
    Background background = unshifted(site);
    background.temperature = reference(background).state.temperature;
    if (!shift_.heights.empty()) {
      const double enthalpy = reference(background).state.enthalpy();
      background.density += interpolate(shift_.heights, shift_.density, site.height);
      background.pressure += interpolate(shift_.heights, shift_.pressure, site.height);
      for (std::size_t s = 0; s < species_.size(); ++s) {
        background.species[s] += interpolate(shift_.heights, shift_.species[s], site.height);
      }
      compose(background);
      *background.total_enthalpy += reference(background).state.enthalpy() - enthalpy;
    }
    return background;
  } catch (const std::runtime_error& error) {
    refuse(site, error);
  }
}

Sounding BackgroundField::sounding(const Site& site) const {
  try {
    const Background gas = unshifted(site);
    const ThermoState state = state_from_pressure(*equations_.eos, gas.density, gas.pressure,
                                                  gas.composition, gas.temperature);
    return {gas.density, gas.pressure, state.gamma1(), -dot(gas.gravity, site.up),
            norm(gas.velocity)};
  } catch (const std::runtime_error& error) {
    refuse(site, error);
  }
}

void BackgroundField::refuse(const Site& site, const std::exception& error) const {
  std::ostringstream message;
  message << "the background of " << equations_.problem.label() << " at (" << site.position[0]
          << ", " << site.position[1] << ", " << site.position[2] << ") cm: " << error.what();
  throw InputError(message.str());
}

void BackgroundField::compose(Background& background) const {
  if (!composition_varies_) {
    return;
  }
  double total = 0;
  double ions = 0;
  double electrons = 0;
  for (std::size_t s = 0; s < species_.size(); ++s) {
    if (has_mass(species_[s])) {
      total += background.species[s];
      ions += background.species[s] / species_[s].mass_number;
      electrons += background.species[s] * species_[s].charge / species_[s].mass_number;
    }
  }
  if (!(std::abs(total - 1) < 1e-9)) {
    throw InputError("the mass fractions of the species sum to " + number_text(total) +
                     ", and must sum to 1");
  }
  background.composition = {1 / ions, electrons / ions};
}

const ReferenceState& BackgroundField::reference(const Background& background) const {
  if (!(background.density > 0 && background.pressure > 0) ||
      !std::isfinite(background.density + background.pressure + background.potential)) {
    std::ostringstream message;
    message << "density " << background.density << " and pressure " << background.pressure
            << " must be positive, and they and the potential " << background.potential
            << " finite";
    throw InputError(message.str());
  }
  const Composition& composition = background.composition;
  const std::array key{background.density, background.pressure, composition.abar, composition.zbar};
  if (const auto found = known_.find(key); found != known_.end()) {
    return found->second;
  }
  // Layered grids have few distinct states; on others, remembering them all would not pay.
  constexpr std::size_t most_known = 100000;
  if (known_.size() >= most_known) {
    known_.clear();
  }

  ReferenceState reference;
  reference.state = state_from_pressure(*equations_.eos, background.density, background.pressure,
                                        composition, background.temperature);
  reference.state.pressure = background.pressure;
  reference.coefficients = thermodynamics_->coefficients(reference.state, composition);
  if (composition_varies_) {
    constexpr double tiny = 1e-20;
    reference.ion_heat = equivalent_heat(*thermodynamics_, reference, tiny, 0);
    reference.electron_heat = equivalent_heat(*thermodynamics_, reference, 0, tiny);
  }
  return known_[key] = std::move(reference);
}

}  // namespace poise
