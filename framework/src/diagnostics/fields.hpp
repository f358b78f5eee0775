// The quantities that snapshots and probes show.
#pragma once

#include "hydro/model.hpp"

namespace poise {

struct Field {
  std::string name;
  std::string units;
  /// Gives its value in each cell of a row.
  std::function<void(const FlowRow&, Out)> evaluate;
};

std::vector<Field> output_fields(const Model& model);

}  // namespace poise
