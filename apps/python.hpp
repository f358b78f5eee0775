// The commands that draw hand over to the package in python/.
#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace poise {

class Python {
 public:
  /// Finds an interpreter that has the package's modules, or throws, saying what to install.
  Python();

  /// Replaces this process by the package's command line, with `input` as its standard input.
  [[noreturn]] void take_over(const std::vector<std::string>& arguments,
                              const std::string& input = "") const;
  /// The same for a command, passing on its operands and the named options, which take values.
  [[noreturn]] void take_over(std::vector<std::string> start, const Invocation& invocation,
                              const std::vector<std::string>& options) const;

 private:
  std::string interpreter_;
};

/// The last lines of such a command's help.
inline constexpr const char* python_help =
    "Drawing needs Python with h5py, matplotlib and numpy. POISE_PYTHON picks the interpreter.";

}  // namespace poise
