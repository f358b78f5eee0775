#pragma once

#include "diagnostics/survey.hpp"
#include "io/hdf5.hpp"

namespace poise {

/// "snapshot_00012.h5"
std::string snapshot_name(std::size_t number);

/// Sets the attributes that snapshots and checkpoints share.
void describe_moment(const hdf5::File& file, const Simulation& simulation);

/// Called on all ranks.
void write_snapshot(const Path& path, const Simulation& simulation, const SurveyView& survey);

}  // namespace poise
