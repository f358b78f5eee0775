#include "repeats.hpp"

#include <optional>

#include "names.hpp"

namespace reaclib {
namespace {

/// A rate is the sum of a few different sets, all from one source.
std::optional<std::string> repeat_in(const std::vector<Set>& sets) {
  for (auto later = sets.begin(); later != sets.end(); ++later) {
    for (auto earlier = sets.begin(); earlier != later; ++earlier) {
      if (earlier->label != later->label || earlier->coefficients == later->coefficients) {
        return joined(later->reactants, " + ") + " -> " + joined(later->products, " + ") +
               " twice (line " + std::to_string(earlier->line) + ", from \"" + earlier->label +
               "\", and line " + std::to_string(later->line) + ", from \"" + later->label + "\")";
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> held_twice(const std::vector<std::vector<Set>>& reactions) {
  std::vector<std::string> found;
  for (const std::vector<Set>& sets : reactions) {
    if (const std::optional<std::string> repeat = repeat_in(sets)) {
      found.push_back(*repeat);
    }
  }
  return found;
}

}  // namespace reaclib
