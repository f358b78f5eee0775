// The nuclei of hydrogen burning that a model does not list, such as He3 and those of the CNO
// cycle. They begin with their usual shares, and burn beside the listed ones for as long as the
// star has.
#pragma once

#include <poise/network.hpp>

#include "analysis.hpp"

namespace star {

class Catalysts {
 public:
  /// Worked out at `radii`, which ascend. Throws InputError if the network cannot burn the model.
  Catalysts(const Analysis& star, const poise::Network& network, const std::vector<double>& radii);

  [[nodiscard]] const std::vector<poise::Species>& species() const { return species_; }
  /// Adds them to `change`, after the `listed` species, of which the background has `amounts`.
  void add(double radius, const std::vector<poise::Species>& listed,
           const std::vector<double>& amounts, std::vector<double>& change) const;
  /// For the user; empty if the model lists all that last.
  [[nodiscard]] const std::string& note() const { return note_; }

 private:
  std::vector<poise::Species> species_;
  std::vector<Curve> fractions_;
  std::string note_;
};

}  // namespace star
