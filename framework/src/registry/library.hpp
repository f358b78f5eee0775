// Loading one plugin's shared library.
#pragma once

#include <filesystem>

#include "poise/plugin.hpp"

namespace poise {

/// Loads `file` for good. Throws std::runtime_error, saying why, if it is not a whole plugin of
/// this SDK's version.
const PluginEntry& load_library(const std::filesystem::path& file);

}  // namespace poise
