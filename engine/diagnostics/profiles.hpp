// The part of profiles.h5 that needs the scheme's own insides; see docs/files.md.
#pragma once

#include "diagnostics/survey.hpp"

namespace poise {

/// Called on all ranks.
Record measure_profiles(const Simulation& simulation, const SurveyView& survey);

}  // namespace poise
