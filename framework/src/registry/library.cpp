#include "registry/library.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <boost/dll/library_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <stdexcept>
#include <string>

namespace poise {
namespace {

constexpr const char* entry_point = "poise_plugin";
constexpr const char* foreign = "it is not a Poise plugin (it has no POISE_PLUGIN line)";

/// Reads the file without running any of it. The loader would die of SIGBUS on a truncated one.
void inspect(const std::filesystem::path& file) {
  std::vector<std::string> symbols;
  try {
    boost::dll::library_info info(file);
    static_cast<void>(info.sections());
    symbols = info.symbols();
  } catch (const std::exception&) {
    throw std::runtime_error(
        "it is truncated, unreadable, or not a shared library for this machine");
  }
  // A stripped library lists no symbols.
  if (!symbols.empty() && std::find(symbols.begin(), symbols.end(), entry_point) == symbols.end()) {
    throw std::runtime_error(foreign);
  }
}

boost::dll::shared_library open(const std::filesystem::path& file) {
  // Binding at once turns a missing symbol into an error here, instead of a crash later. Objects
  // and exceptions may outlive the handle, so the library is never unloaded.
  const auto mode =
      boost::dll::load_mode::rtld_now | static_cast<boost::dll::load_mode::type>(RTLD_NODELETE);
  try {
    return boost::dll::shared_library(std::filesystem::absolute(file), mode);
  } catch (const std::exception& error) {
    // The loader's own message is in brackets, followed by an unrelated errno.
    const std::string message = error.what();
    const std::string opening = "(dlerror: ";
    const auto start = message.find(opening);
    if (start == std::string::npos) {
      throw;
    }
    const auto first = start + opening.size();
    throw std::runtime_error(message.substr(first, message.rfind(')') - first));
  }
}

}  // namespace

const PluginEntry& load_library(const std::filesystem::path& file) {
  inspect(file);
  const boost::dll::shared_library library = open(file);
  const PluginEntry* entry =
      library.has(entry_point) ? library.get<const PluginEntry*()>(entry_point)() : nullptr;
  if (entry == nullptr) {
    throw std::runtime_error(foreign);
  }
  if (entry->version != sdk_version) {
    throw std::runtime_error("it was built for SDK version " + std::to_string(entry->version) +
                             ", and this Poise has version " + std::to_string(sdk_version) +
                             "; build it again");
  }
  if (entry->layout != detail::library_layout) {
    throw std::runtime_error(
        "it was built with another C++ ABI: another standard library, or _GLIBCXX_DEBUG or "
        "_GLIBCXX_USE_CXX11_ABI set otherwise than for Poise; build it again with Poise's compiler "
        "and without those");
  }
  if (entry->kind == nullptr || entry->name == nullptr || entry->description == nullptr ||
      entry->create == nullptr) {
    throw std::runtime_error(foreign);
  }
  return *entry;
}

}  // namespace poise
