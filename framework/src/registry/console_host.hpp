// The services that plugins get from the `poise` command.
#pragma once

#include <iostream>
#include <set>
#include <string>

#include "poise/host.hpp"

namespace poise {

/// The limit on the size of tables and stellar models.
inline constexpr std::size_t max_data_file_mebibytes = 512;

class ConsoleHost : public Host {
 public:
  explicit ConsoleHost(std::ostream& warnings = std::cerr) : warnings_(&warnings) {}

  [[nodiscard]] std::string read_text(const std::string& path) const override;
  [[nodiscard]] std::string read_bytes(const std::string& path) const override;
  [[nodiscard]] Table read_table(const std::string& path) const override;
  [[nodiscard]] std::string data_file(const std::string& name) const override;
  /// These print each message once.
  void warn(const std::string& message) const override { say("warning: " + message); }
  void note(const std::string& message) const override { say("note: " + message); }
  void object(const std::string& message) const override {
    lenient_ ? warn(message) : Host::object(message);
  }

  /// For a run that an earlier release began.
  void let_objections_pass() { lenient_ = true; }
  /// For ranks other than the first.
  void mute() { warnings_ = nullptr; }

 private:
  void say(const std::string& message) const;

  std::ostream* warnings_;
  bool lenient_ = false;
  mutable std::set<std::string> said_;
};

}  // namespace poise
