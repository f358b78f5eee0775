// The quantities that snapshots and probes show.
#pragma once

#include "hydro/flow_view.hpp"

namespace poise {

struct OutputField {
  std::string name;
  std::string units;
  /// Gives its value in each cell of a row.
  std::function<void(const FlowView& flow, int index, const FlowRow& row, Out)> evaluate;
  /// Or else this gives it.
  const Chosen<Analysis>* analysis = nullptr;
  bool probed = false;  ///< probes.csv has it

  /// With `evaluate`, for all of this rank's cells.
  void fill(const FlowView& flow, std::span<double> values) const;
};

/// The engine's own and the physics'. Throws InputError for a name that files cannot hold.
std::vector<OutputField> output_fields(const Model& model);
/// One of those, "velocity_vertical", or an analysis's. Throws InputError.
OutputField find_field(const Case& setup, const Model& model, const std::string& name);
/// Those that the case asks for. Throws InputError.
std::vector<OutputField> snapshot_fields(const Case& setup, const Model& model);

/// Whether a name can go into HDF5 paths and XML as it is.
bool is_plain(const std::string& name);

inline std::string volume_units(int dimension) {
  return std::array{"1", "cm", "cm^2", "cm^3"}[dimension];
}

}  // namespace poise
