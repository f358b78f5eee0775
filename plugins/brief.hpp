// Numbers in the plugins' messages.
#pragma once

#include <sstream>
#include <string>

namespace plugins {

/// To so many significant digits.
inline std::string brief(double value, int digits = 6) {
  std::ostringstream text;
  text.precision(digits);
  text << value;
  return text.str();
}

}  // namespace plugins
