// Electrons and positrons from the table, by Hermite interpolation (Timmes and Swesty 2000).
#pragma once

#include <string>
#include <vector>

#include "poise/eos.hpp"
#include "table_format.hpp"

namespace helmholtz {

class Electrons {
 public:
  Electrons() = default;
  /// Throws InputError if the file is missing or damaged.
  explicit Electrons(const std::string& path);

  /// `electron_fraction` is zbar/abar. The state must be on the table.
  void add_to(poise::ThermoState& state, double electron_fraction) const;

 private:
  std::vector<Node> nodes_;
  std::vector<double> densities_;
  std::vector<double> temperatures_;
};

}  // namespace helmholtz
