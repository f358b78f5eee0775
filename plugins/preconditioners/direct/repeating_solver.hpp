// An FFT along the axis of a Repetition, and sparse elimination for each mode.
#pragma once

#include <memory>

#include "direct/dissection.hpp"
#include "direct/exact_solver.hpp"
#include "direct/repetition.hpp"

namespace poise {

/// `section` is the dissection of the repetition's section.
std::unique_ptr<ExactSolver> make_repeating_solver(const Repetition& repetition,
                                                   const Dissection& section, const Ranks& ranks,
                                                   int field_count);

}  // namespace poise
