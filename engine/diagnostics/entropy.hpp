#pragma once

#include "poise/flow.hpp"

namespace poise {

/// log(A/A0) for A = p/rho^Gamma1, to full relative precision. expm1 of it is the entropy
/// deviation.
void log_entropy_ratio(const CellRow& cells, Out result);
/// CellRow::entropy_deviation for a whole row, and faster.
void entropy_deviation(const CellRow& cells, Out result);

}  // namespace poise
