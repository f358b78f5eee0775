// Reactions that a file holds more than once, as when two files have been joined.
#pragma once

#include "library.hpp"

namespace reaclib {

/// A phrase for each of them, given the sets of each reaction.
std::vector<std::string> held_twice(const std::vector<std::vector<Set>>& reactions);

}  // namespace reaclib
