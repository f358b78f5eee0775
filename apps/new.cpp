#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>

#include "command.hpp"
#include "registry/paths.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

namespace fs = std::filesystem;
using Texts = std::map<std::string, std::string>;

void check_name(const std::string& kind, const std::string& name, const Registry& registry) {
  const std::string lower = lower_case(name);
  if (lower.empty() || lower.size() > 64 || lower[0] < 'a' || lower[0] > 'z' ||
      lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != std::string::npos) {
    throw InputError("\"" + excerpt(name) +
                     "\" cannot name a plugin. Start with a letter, and use up to 64 letters, "
                     "digits, underscores and hyphens, as in my_" +
                     kind + ".");
  }
  if (match_name(name, registry.names(kind))) {
    throw InputError(kind + "/" + name + " already exists, in " +
                     registry.find(kind, name).library + ". Choose another name.");
  }
}

/// my_flux becomes MyFlux.
std::string class_name(const std::string& name) {
  std::string result;
  bool starts_word = true;
  for (const char letter : lower_case(name)) {
    const bool is_gap = letter == '_' || letter == '-';
    if (!is_gap) {
      result += starts_word ? static_cast<char>(std::toupper(letter)) : letter;
    }
    starts_word = is_gap;
  }
  return result;
}

/// A backslash before each character that is special between a shell's or CMake's double quotes.
std::string in_quotes(const std::string& path) {
  std::string result = "\"";
  for (const char letter : path) {
    result.append(letter == '"' || letter == '\\' || letter == '$' ? 1 : 0, '\\') += letter;
  }
  return result + '"';
}

std::string filled_in(std::string_view text, const Texts& values) {
  std::string result;
  while (!text.empty()) {
    const auto found = std::find_if(values.begin(), values.end(), [&](const auto& value) {
      return text.starts_with(value.first);
    });
    result += found == values.end() ? text.substr(0, 1) : found->second;
    text.remove_prefix(found == values.end() ? 1 : found->first.size());
  }
  return result;
}

/// The project's files by name. The templates use placeholders that are valid C++.
Texts project_files(const std::string& kind, const std::string& name, const Host& host) {
  const Texts values{{"my_plugin", name},
                     {"MyPlugin", class_name(name)},
                     {"@KIND@", kind},
                     {"@PREFIX@", in_quotes(install_prefix())}};
  Texts files;
  for (const std::string& folder : {std::string("common"), kind}) {
    for (const auto& entry : fs::directory_iterator(data_directory() / "templates" / folder)) {
      files[filled_in(entry.path().filename().string(), values)] =
          filled_in(host.read_text(entry.path()), values);
    }
  }
  return files;
}

void write_project(const fs::path& folder, const Texts& files) {
  std::error_code error;
  for (const auto& [name, content] : files) {
    if (fs::exists(fs::symlink_status(folder / name, error))) {
      throw InputError((folder / name).string() +
                       " already exists, and is left as it is. Choose another --output folder.");
    }
  }
  fs::create_directories(folder, error);
  if (error) {
    throw InputError("cannot make the folder \"" + folder.string() + "\": " + error.message() +
                     ".");
  }
  for (const auto& [name, content] : files) {
    if (std::ofstream file(folder / name); !(file << content << std::flush)) {
      throw std::runtime_error("cannot write " + (folder / name).string() + ".");
    }
  }
}

int create(Invocation& invocation) {
  const std::string kind = find_kind(invocation.operands()[0]);
  const std::string& name = invocation.operands()[1];
  check_name(kind, name, invocation.registry());
  const std::string folder = invocation.value("output").value_or(name);
  write_project(folder, project_files(kind, name, invocation.host()));
  std::cout << "Wrote " << kind << "/" << name << ". Its code is in " << name << ".cpp. Next:\n"
            << "  cd " << in_quotes(folder) << "\n"
            << "  cmake -B build && cmake --build build\n"
            << "  poise verify " << kind << "/" << name << " --plugin-path build\n"
            << "  poise run case.json --plugin-path build --output run\n";
  return exit_status::done;
}

const Registration registration({
    .name = "new",
    .summary = "Write a stand-alone plugin project that builds and runs as it stands",
    .operands = {"KIND", "NAME"},
    .options = {{"output", "DIR", "The project's folder; NAME by default"}},
    .details = "The kinds are: " + join(plugin_kinds()) + ".",
    .run = create,
});

}  // namespace
}  // namespace poise
