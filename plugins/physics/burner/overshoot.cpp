#include "burner/overshoot.hpp"

#include <cmath>
#include <utility>

namespace poise::burn {

Overshoot::Overshoot(const Kinetics& kinetics)
    : uses_(kinetics.count()), amounts_(kinetics.count()) {
  for (int r = 0; r < std::ssize(kinetics.reactions()); ++r) {
    for (const auto& [unknown, change] : kinetics.reactions()[r].changes) {
      if (unknown < kinetics.count() && change < 0) {
        uses_[unknown].push_back({r, -change});
      }
    }
  }
}

const Overshoot::Use* Overshoot::choose(const Kinetics& kinetics, int lane, int nucleus,
                                        const Lanes* start) const {
  const Use* best = nullptr;
  std::pair best_rank{false, 0.0};
  for (const Use& use : uses_[nucleus]) {
    const Stoichiometry& reaction = kinetics.reactions()[use.reaction];
    double pace = kinetics.coefficient(use.reaction)[lane];
    for (const int reactant : reaction.reactants) {
      pace *= std::max(start[reactant][lane], std::abs(amounts_[reactant]));
    }
    bool suffices = true;
    bool goes_round = false;
    for (const auto& [unknown, change] : reaction.changes) {
      if (unknown < kinetics.count() && change > 0 &&
          amounts_[unknown] + change * amounts_[nucleus] / use.count < 0) {
        suffices = false;
        goes_round = goes_round || mended_[unknown];
      }
    }
    if (const std::pair rank{suffices, pace}; pace > 0 && !goes_round && rank > best_rank) {
      best = &use;
      best_rank = rank;
    }
  }
  return best;
}

void Overshoot::take_back(const Kinetics& kinetics, int lane, double negligible, const Lanes* start,
                          Lanes* changes) {
  for (int n = 0; n < kinetics.count(); ++n) {
    amounts_[n] = start[n][lane] + changes[n][lane];
  }
  mended_.assign(amounts_.size(), false);
  for (bool again = true; std::exchange(again, false);) {
    for (int n = 0; n < kinetics.count(); ++n) {
      if (mended_[n] || amounts_[n] >= -negligible) {
        continue;
      }
      mended_[n] = again = true;
      if (const Use* use = choose(kinetics, lane, n, start)) {
        const double extent = amounts_[n] / use->count;
        for (const auto& [unknown, change] : kinetics.reactions()[use->reaction].changes) {
          changes[unknown][lane] += change * extent;
          if (unknown < kinetics.count()) {
            amounts_[unknown] += change * extent;
          }
        }
      }
    }
  }
}

}  // namespace poise::burn
