// Where Poise's own files are. All are found from the executable, so a prefix can be moved.
#pragma once

#include <filesystem>

namespace poise {

std::filesystem::path executable_path();
/// The installation, or the build tree: the folder above the executable's.
std::filesystem::path install_prefix();
/// PREFIX/lib/poise/plugins
std::filesystem::path shipped_plugin_directory();
/// PREFIX/share/poise
std::filesystem::path data_directory();

}  // namespace poise
