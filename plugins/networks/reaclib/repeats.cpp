#include "repeats.hpp"

#include <optional>

namespace reaclib {
namespace {

std::string sum_of(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) {
    text += (text.empty() ? "" : " + ") + name;
  }
  return text;
}

/// A rate is the sum of a few different sets, all from one source.
std::optional<std::string> repeat_in(const std::vector<Set>& sets) {
  for (auto later = sets.begin(); later != sets.end(); ++later) {
    for (auto earlier = sets.begin(); earlier != later; ++earlier) {
      if (earlier->label != later->label || earlier->coefficients == later->coefficients) {
        return sum_of(later->reactants) + " -> " + sum_of(later->products) + " twice (line " +
               std::to_string(earlier->line) + ", from \"" + earlier->label + "\", and line " +
               std::to_string(later->line) + ", from \"" + later->label + "\")";
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::string held_twice(const std::vector<std::vector<Set>>& reactions) {
  constexpr int most_named = 4;
  std::string text;
  int count = 0;
  for (const std::vector<Set>& sets : reactions) {
    if (const std::optional<std::string> repeat = repeat_in(sets);
        repeat && ++count <= most_named) {
      text += (text.empty() ? "" : "; ") + *repeat;
    }
  }
  return count > most_named ? text + "; and " + std::to_string(count - most_named) + " more" : text;
}

}  // namespace reaclib
