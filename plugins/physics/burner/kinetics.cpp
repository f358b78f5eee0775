#include "burner/kinetics.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace poise::burn {
namespace {

std::string sum_of(const std::vector<std::string>& nuclei) {
  std::string text;
  for (const std::string& nucleus : nuclei) {
    text += (text.empty() ? "" : " + ") + nucleus;
  }
  return text;
}

}  // namespace
namespace {

std::vector<Nucleus> checked(std::vector<Nucleus> nuclei) {
  for (const Nucleus& nucleus : nuclei) {
    if (std::ranges::count(nuclei, nucleus.name, &Nucleus::name) > 1) {
      throw InputError("it lists the nucleus \"" + nucleus.name + "\" twice");
    }
    if (nucleus.mass_number < 1 || nucleus.charge < 0 || nucleus.charge > nucleus.mass_number ||
        !std::isfinite(nucleus.mass_excess)) {
      throw InputError("its nucleus \"" + nucleus.name +
                       "\" needs a positive mass number, a charge from 0 to that, and a mass");
    }
  }
  return nuclei;
}

}  // namespace

std::string equation(const Reaction& reaction) {
  const std::string later = sum_of(reaction.later_reactants);
  return sum_of(reaction.reactants) + (later.empty() ? "" : " (+ " + later + ")") + " -> " +
         sum_of(reaction.products);
}

Stoichiometry::Stoichiometry(const std::vector<Nucleus>& nuclei, const Reaction& reaction) {
  if (reaction.reactants.empty()) {
    throw InputError("its reaction " + equation(reaction) + " has no reactants");
  }
  std::map<int, double> net;
  for (const auto* side : {&reaction.reactants, &reaction.later_reactants, &reaction.products}) {
    for (const std::string& name : *side) {
      const auto found = std::ranges::find(nuclei, name, &Nucleus::name);
      if (found == nuclei.end()) {
        throw InputError("its reaction " + equation(reaction) + " has \"" + name +
                         "\", which is not among its nuclei");
      }
      const auto index = static_cast<int>(found - nuclei.begin());
      net[index] += side == &reaction.products ? 1 : -1;
      if (side == &reaction.reactants) {
        reactants.push_back(index);
      }
    }
  }
  std::ranges::copy_if(net, std::back_inserter(changes),
                       [](const auto& change) { return change.second != 0; });
}

Kinetics::Kinetics(const Network& network)
    : nuclei(checked(network.nuclei())), range(network.range()), network_(&network) {
  if (!(range.min_temperature > 0 && range.min_temperature < range.max_temperature)) {
    throw InputError("its range of temperatures is empty");
  }
  for (const Reaction& reaction : network.reactions()) {
    Stoichiometry& added = reactions_.emplace_back(nuclei, reaction);
    if (reaction.neutrino_energy != 0) {
      added.changes.emplace_back(count(), reaction.neutrino_energy);
    }
    double& factor = factors_.emplace_back(network.boost());
    for (auto next = added.reactants.begin(); next != added.reactants.end(); ++next) {
      factor /= static_cast<double>(std::count(added.reactants.begin(), next + 1, *next));
    }
  }
  coefficients_.resize(reactions_.size());
  for (Lanes& row : coefficients_) {
    coefficient_rows_.push_back(row.data());
  }
  pair_reactions();
  plan_jacobian();
}

void Kinetics::pair_reactions() {
  std::map<std::vector<std::pair<int, double>>, std::size_t> unpaired;
  for (int r = 0; r < std::ssize(reactions_); ++r) {
    std::vector<std::pair<int, double>> opposite = reactions_[r].changes;
    for (auto& change : opposite) {
      change.second = -change.second;
    }
    if (const auto found = unpaired.find(opposite); found != unpaired.end()) {
      channels_[found->second].reverse = r;
      unpaired.erase(found);
    } else {
      unpaired[reactions_[r].changes] = channels_.size();
      channels_.push_back({r, -1, reactions_[r].changes});
    }
  }
}

void Kinetics::plan_jacobian() {
  std::vector<std::set<int>> pattern(unknowns());
  for (const Stoichiometry& reaction : reactions_) {
    for (const auto& change : reaction.changes) {
      pattern[change.first].insert(reaction.reactants.begin(), reaction.reactants.end());
    }
  }
  lu_ = SparseLu(std::move(pattern));
  for (int r = 0; r < std::ssize(reactions_); ++r) {
    const std::vector<int>& reactants = reactions_[r].reactants;
    for (const int column : std::set(reactants.begin(), reactants.end())) {
      Partial partial{r, reactants, {}};
      partial.others.erase(std::ranges::find(partial.others, column));
      const auto power = static_cast<double>(std::ranges::count(reactants, column));
      for (const auto& [row, change] : reactions_[r].changes) {
        partial.entries.emplace_back(lu_.entry(row, column), power * change);
      }
      partials_.push_back(std::move(partial));
    }
  }
}

void Kinetics::set_conditions(const NetworkCells& cells) {
  network_->rates(cells, coefficient_rows_);
  Lanes density;
  std::copy_n(cells.density, lanes, density.data());
  with_widest_vectors([&] {
    for (std::size_t r = 0; r < reactions_.size(); ++r) {
      // Rates that cannot matter would only lead to subnormal numbers, which are slow.
      constexpr double negligible = 1e-100;
      const Lanes& rate = coefficients_[r];
      Lanes coefficient =
          factors_[r] * (rate - where(Lanes::all(negligible) - magnitude(rate), rate));
      for (std::size_t n = 1; n < reactions_[r].reactants.size(); ++n) {
        coefficient = coefficient * density;
      }
      coefficients_[r] = coefficient;
    }
  });
}

}  // namespace poise::burn
