// A subcommand is one file that defines a Command and registers it; see check.cpp.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "registry/console_host.hpp"
#include "registry/registry.hpp"

namespace poise {

/// A command returns one of these, or throws: InputError means `bad_input`, all else `failed`.
namespace exit_status {
inline constexpr int done = 0;
inline constexpr int failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int stopped = 3;
}  // namespace exit_status

struct Option {
  std::string name;        ///< without the dashes
  std::string value_name;  ///< empty for a flag
  std::string help;
  bool repeats = false;
  bool required = false;
};

/// `--set KEY=VALUE`; read it with `values("set")`.
Option set_option();

/// A parsed command line, and the plugins that it asks for.
class Invocation {
 public:
  using Options = std::map<std::string, std::vector<std::string>>;
  Invocation(std::vector<std::string> operands, Options options)
      : operands_(std::move(operands)), options_(std::move(options)) {}

  [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }
  [[nodiscard]] bool has(const std::string& option) const { return options_.contains(option); }
  [[nodiscard]] std::optional<std::string> value(const std::string& option) const;
  [[nodiscard]] std::vector<std::string> values(const std::string& option) const;
  /// Throws InputError if the value is not a number.
  [[nodiscard]] std::optional<double> number(const std::string& option) const;

  ConsoleHost& host() { return host_; }
  /// Loads the plugins on first use, so that the host can be muted before.
  const Registry& registry();

 private:
  std::vector<std::string> operands_;
  Options options_;
  ConsoleHost host_;
  std::optional<Registry> registry_;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> operands = {};  ///< "CASE", an optional "[CASE]", or "DIR..."
  std::vector<Option> options = {};        ///< besides --help and --plugin-path
  std::string details = {};                ///< the end of its --help
  int (*run)(Invocation&) = nullptr;
};

/// Define one in a command's file to add it to `poise`.
struct Registration {
  explicit Registration(Command command);
};

/// By name.
const std::map<std::string, Command>& commands();

}  // namespace poise
