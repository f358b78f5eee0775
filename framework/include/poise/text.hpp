// Numbers in messages and in JSON.
#pragma once

#include <array>
#include <charconv>
#include <string>

namespace poise {

/// The shortest text that reads back as exactly `value`, in any locale.
[[nodiscard]] inline std::string number_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

}  // namespace poise
