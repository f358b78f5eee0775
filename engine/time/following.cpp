#include "time/following.hpp"

#include <algorithm>
#include <cmath>

#include "hydro/mean_stratification.hpp"
#include "hydro/rebase.hpp"
#include "hydro/totals.hpp"

namespace poise {

std::unique_ptr<Model> Following::take_up(const Model& model, const BackgroundShift& further,
                                          Out state) {
  std::unique_ptr<Model> next;
  try {
    next = std::make_unique<Model>(model.equations, model.mesh.ranks, further);
  } catch (const InputError& error) {
    throw SharedError(std::string("background_drift: the background cannot follow the mean: ") +
                      error.what());
  }
  shift = further;
  shifted_energy += excess_totals(model, state)[total::energy];
  rebase(model, *next, state);
  shifted_energy -= excess_totals(*next, state)[total::energy];
  mixed.clear();
  return next;
}

bool Following::follow_mixing(const Model& model, const Flow& flow) {
  constexpr double noticeable = 0.1;
  std::vector<double> now = MeanStratification(model, flow).mixed();
  bool changed = false;
  for (std::size_t n = 0; n < now.size(); ++n) {
    // A layer's mean wavers, and most are either wholly mixed or not at all.
    now[n] = std::clamp((now[n] - noticeable) / (1 - 2 * noticeable), 0.0, 1.0);
    changed = changed || std::abs(now[n] - (mixed.empty() ? 0 : mixed[n])) > noticeable;
  }
  if (changed) {
    mixed = std::move(now);
  }
  return changed;
}

void Following::serialize(const Archive& archive) {
  archive("background/heights", shift.heights);
  archive("background/density", shift.density);
  archive("background/pressure", shift.pressure);
  std::size_t species = shift.species.size();
  archive("background/species", species);
  shift.species.resize(species);
  for (std::size_t s = 0; s < species; ++s) {
    archive("background/species_" + std::to_string(s), shift.species[s]);
  }
  archive("background/energy", shifted_energy);
  archive("background/mixed", mixed);
}

}  // namespace poise
