#include "registry/paths.hpp"

namespace poise {

std::filesystem::path executable_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::filesystem::path install_prefix() { return executable_path().parent_path().parent_path(); }

std::filesystem::path shipped_plugin_directory() { return install_prefix() / "lib/poise/plugins"; }

std::filesystem::path data_directory() { return install_prefix() / "share/poise"; }

}  // namespace poise
