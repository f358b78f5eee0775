#include "registry/console_host.hpp"

#include "poise/errors.hpp"
#include "registry/paths.hpp"
#include "text/table.hpp"
#include "text/text.hpp"

namespace poise {

std::string ConsoleHost::read_text(const std::string& path) const {
  return read_text_file(path, max_data_file_mebibytes);
}

std::string ConsoleHost::read_bytes(const std::string& path) const {
  return read_binary_file(path, max_data_file_mebibytes);
}

Table ConsoleHost::read_table(const std::string& path) const {
  const std::string text = read_text(path);
  try {
    return parse_table(text);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

std::string ConsoleHost::data_file(const std::string& name) const {
  return data_directory() / name;
}

void ConsoleHost::say(const std::string& message) const {
  if (warnings_ != nullptr && said_.insert(message).second) {
    *warnings_ << "poise: " + message + "\n";
  }
}

}  // namespace poise
