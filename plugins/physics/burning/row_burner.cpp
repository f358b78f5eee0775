#include "row_burner.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace poise::burn {
namespace {

Burner make_burner(const PhysicsSetup& setup) {
  try {
    constexpr int most_steps = 2000;
    return {*setup.network, {setup.network_tolerance, 1, most_steps}};
  } catch (const InputError& error) {
    throw InputError(setup.network_label + ": " + error.what());
  }
}

/// A short batch repeats its last cell.
void load(In values, int count, Lanes& to) {
  if (count == lanes) {
    std::memcpy(to.data(), values, sizeof(Lanes));
  } else {
    std::fill(std::copy_n(values, count, to.data()), to.data() + lanes, values[count - 1]);
  }
}

}  // namespace

RowBurner::RowBurner(const PhysicsSetup& setup)
    : label_(setup.network_label),
      species_(setup.species),
      places_(setup.species_of_nuclei),
      burner_(make_burner(setup)) {}

void RowBurner::describe(const GasRow& gas) {
  for (std::vector<double>& values : rows_) {
    values.resize(gas.count);
  }
  const Out sum = row(electrons);
  const Out weighted = row(squares);
  vectorized(gas.count, [=, &gas, rho = row(density), kelvin = row(temperature)](int i) {
    rho[i] = gas.density(i);
    kelvin[i] = gas.background.temperature[i] + gas.deviation.temperature[i];
    sum[i] = weighted[i] = 0;
  });
  for (std::size_t s = 0; s < species_.size(); ++s) {
    const double ions = species_[s].mass_number > 0 ? 1 / species_[s].mass_number : 0;
    vectorized(gas.count,
               [=, background = gas.background.species[s], deviation = gas.deviation.species[s],
                charge = species_[s].charge](int i) {
                 const double amount = ions * charge * (background[i] + deviation[i]);
                 sum[i] += amount;
                 weighted[i] += charge * amount;
               });
  }
}

/// `work(first, count)` finds the burner loaded, and returns its failure.
template <class Work>
void RowBurner::for_batches(const GasRow& gas, const Work& work) {
  Zones& zones = burner_.zones;
  const std::vector<Nucleus>& nuclei = burner_.kinetics().nuclei;
  for (int first = 0; first < gas.count; first += lanes) {
    const int count = std::min(lanes, gas.count - first);
    with_widest_vectors([&] {
      for (const auto& [values, to] : {std::pair<In, Lanes*>{row(density), &zones.density},
                                       {row(temperature), &zones.temperature},
                                       {row(electrons), &zones.electrons},
                                       {row(squares), &zones.squared_charges},
                                       {row(per_heat), &zones.per_heat},
                                       {gas.per_ion, &zones.per_ion},
                                       {gas.per_electron, &zones.per_electron},
                                       {row(per_second), &zones.per_second}}) {
        load(values + first, count, *to);
      }
      for (std::size_t n = 0; n < nuclei.size(); ++n) {
        Lanes background;
        Lanes deviation;
        load(gas.background.species[places_[n]] + first, count, background);
        load(gas.deviation.species[places_[n]] + first, count, deviation);
        zones.abundances[n] = (1.0 / nuclei[n].mass_number) * (background + deviation);
      }
    });
    std::optional<Failure> failure;
    try {
      failure = work(first, count);
    } catch (const std::exception& error) {
      throw StateError(label_ + ": " + error.what());
    }
    if (failure) {
      throw PointError(first + std::min(failure->lane, count - 1), label_ + ": " + failure->cause);
    }
    std::copy_n((zones.density * burner_.heat()).data(), count, row(release) + first);
    std::copy_n((zones.density * burner_.neutrino_energy()).data(), count, row(neutrinos) + first);
  }
}

void RowBurner::burn(const GasRow& gas, double duration, In delivered,
                     std::span<const Out> species) {
  describe(gas);
  vectorized(gas.count, [=, per_volume = gas.per_heat, rho = row(density),
                         kelvin = row(temperature), per_gram = row(per_heat),
                         warming = row(per_second), response = row(relative_response)](int i) {
    per_gram[i] = per_volume[i] * rho[i];
    warming[i] = -per_volume[i] * delivered[i];
    response[i] = per_volume[i] / kelvin[i];
  });

  const std::vector<Nucleus>& nuclei = burner_.kinetics().nuclei;
  const Out heat = row(gain);
  for_batches(gas, [&](int first, int count) {
    std::optional<Failure> failure = burner_.burn(duration);
    with_widest_vectors([&] {
      Lanes ions{};
      Lanes charges{};
      for (int n = 0; n < std::ssize(nuclei); ++n) {
        const Lanes moles = burner_.zones.density * burner_.change(n);
        ions = ions + moles;
        charges = charges + nuclei[n].charge * moles;
        const Out amount = species[places_[n]] + first;
        POISE_INDEPENDENT
        for (int i = 0; i < count; ++i) {
          amount[i] += nuclei[n].mass_number * moles[i];
        }
      }
      for (int i = 0; i < count; ++i) {
        heat[first + i] =
            gas.ion_heat[first + i] * ions[i] + gas.electron_heat[first + i] * charges[i];
      }
    });
    return failure;
  });
  vectorized(gas.count, [heat, energy = released()](int i) { heat[i] += energy[i]; });
}

void RowBurner::find_rates(const GasRow& gas) {
  describe(gas);
  for_batches(gas, [&](int /*first*/, int /*count*/) { return burner_.find_rates(); });
  for (int i = 0; i < gas.count; ++i) {
    if (!std::isfinite(released()[i])) {
      throw PointError(i, label_ + ": a rate is not finite");
    }
  }
}

}  // namespace poise::burn
