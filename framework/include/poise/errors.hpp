// What plugins throw.
#pragma once

#include <stdexcept>

namespace poise {

/// The case cannot work as written. Say what is wrong, the value, and what would be right; the
/// framework adds the file and the plugin, and exits with status 2.
struct __attribute__((visibility("default"))) InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A thermodynamic state is out of range, or cannot be found. In a run the step is retried.
struct __attribute__((visibility("default"))) StateError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace poise
