#pragma once

#include "hydro/model.hpp"

namespace poise {

/// An XDMF description of the snapshots that were taken at `times`, for a file beside them.
std::string xdmf_series(const Model& model, std::span<const double> times);

}  // namespace poise
