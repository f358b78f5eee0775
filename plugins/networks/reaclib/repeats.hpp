// Reactions that a file holds more than once, as when two files have been joined.
#pragma once

#include "library.hpp"

namespace reaclib {

/// Names them, given the sets of each reaction; empty if there are none.
std::string held_twice(const std::vector<std::vector<Set>>& reactions);

}  // namespace reaclib
