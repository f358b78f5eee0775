// What `poise model` prints and draws.
#pragma once

#include <poise/model_report.hpp>

#include "analysis.hpp"

namespace star {

/// A zone counts as suited only if the host would let it run.
poise::ModelReport report_on(const poise::Host& host, Analysis star);

}  // namespace star
