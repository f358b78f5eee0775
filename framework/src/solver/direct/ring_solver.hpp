// An FFT along the axis of a RingSymmetry, and sparse elimination for each mode.
#pragma once

#include <memory>

#include "solver/direct/dissection.hpp"
#include "solver/direct/exact_solver.hpp"
#include "solver/direct/ring_symmetry.hpp"

namespace poise {

/// `slice` is the dissection of the ring's slice.
std::unique_ptr<ExactSolver> make_ring_solver(const RingSymmetry& ring, const Dissection& slice,
                                              const Communicator& ranks, int field_count);

}  // namespace poise
