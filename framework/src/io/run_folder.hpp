// The folder of a run, as the first rank sees it.
#pragma once

#include <optional>
#include <vector>

#include "io/files.hpp"
#include "poise/host.hpp"

namespace poise {

namespace file_name {
inline constexpr const char* resolved_case = "case.json";
inline constexpr const char* summary = "summary.json";
inline constexpr const char* history = "history.csv";
inline constexpr const char* probes = "probes.csv";
inline constexpr const char* profiles = "profiles.h5";
inline constexpr const char* series = "run.xdmf";
inline constexpr const char* checkpoint = "checkpoint.h5";
/// Locked while a run goes on. It lists the problem's tables.
inline constexpr const char* lock = ".poise";
}  // namespace file_name

/// Keeps other runs out for as long as this process lives. Throws InputError if one is in there.
class RunFolder {
 public:
  /// Changes nothing on the disk.
  RunFolder(Path path, const Host& host);

  /// Whether Poise has run here before.
  [[nodiscard]] bool used() const { return lock_.has_value(); }
  /// The names of the files that are here, and that a run with these tables would replace.
  [[nodiscard]] std::vector<std::string> results(const std::vector<std::string>& tables) const;

  /// Makes the folder if need be, and removes the files that a killed run left half written.
  void claim();
  /// Removes the results and nothing else, and notes the tables for the next time.
  void clear(const std::vector<std::string>& tables) const;

 private:
  void lock();

  Path path_;
  const Host* host_;
  std::optional<OpenFile> lock_;
};

}  // namespace poise
