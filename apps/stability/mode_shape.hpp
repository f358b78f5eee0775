// A mode's fields, as they are reported.
#pragma once

#include "background/model.hpp"
#include "stability/analysis.hpp"

namespace poise {

/// The complex amplitude in a cell of one of the WaveVariables, or of a further field after those.
using Amplitude = std::function<Complex(const Index& cell, int field)>;

/// `further` names some of those fields. They are scaled by themselves, like the gas's.
std::vector<ModeField> mode_shape(const Model& model, bool separable, const Amplitude& amplitude,
                                  const std::vector<std::pair<std::string, int>>& further = {});

}  // namespace poise
