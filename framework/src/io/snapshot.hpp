#pragma once

#include "io/files.hpp"
#include "time/simulation.hpp"

namespace poise {

/// "snapshot_00012.h5"
std::string snapshot_name(std::size_t number);

/// Called on all ranks.
void write_snapshot(const Path& path, const Simulation& simulation);

}  // namespace poise
