// Services that the framework offers to every plugin.
#pragma once

#include <string>
#include <vector>

#include "poise/errors.hpp"

namespace poise {

/// Named columns of numbers, all of one length.
struct Table {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
};

/// Outlives every plugin, so a plugin may keep a pointer to it.
class Host {
 public:
  virtual ~Host() = default;

  /// A text file as UTF-8 with "\n" line ends, however it was saved, and gzipped or not. Throws
  /// InputError.
  [[nodiscard]] virtual std::string read_text(const std::string& path) const = 0;
  /// A table with a header line, its cells parted by commas, semicolons, tabs or spaces. Columns
  /// that hold no numbers are left out. Throws InputError.
  [[nodiscard]] virtual Table read_table(const std::string& path) const = 0;
  /// Where a data file that is installed with Poise should be.
  [[nodiscard]] virtual std::string data_file(const std::string& name) const = 0;
  /// Tells the user, once however many ranks say it.
  virtual void warn(const std::string& message) const = 0;
  /// The same, for a choice that the plugin has made and that is no cause for worry.
  virtual void note(const std::string& /*message*/) const {}
  /// Throws InputError, for a case that an earlier release would have run. If one has begun it, the
  /// run goes on, with a warning.
  virtual void object(const std::string& message) const { throw InputError(message); }
  /// A binary file, unzipped if it is gzipped. Throws InputError.
  [[nodiscard]] virtual std::string read_bytes(const std::string& path) const {
    return read_text(path);
  }
  /// For `Problem::describe_model`: why a run would be refused, or nothing if it would not. The
  /// case is given as the KEY=VALUE of `--set`.
  [[nodiscard]] virtual std::string refusal_of(const std::vector<std::string>& /*keys*/) const {
    return {};
  }
};

}  // namespace poise
