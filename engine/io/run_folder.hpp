// The folder of a run, as the first rank sees it.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "case/case.hpp"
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
inline constexpr const char* grid = "grid.h5";
/// A snapshot on its way to being compressed.
inline constexpr const char* unpacked = "unpacked.h5";
/// Locked while a run goes on. It lists the plugins' files.
inline constexpr const char* lock = ".poise";
}  // namespace file_name

/// Throws InputError if one of a problem's tables cannot be written under its name.
void check_table_names(const std::map<std::string, Table>& tables);

/// The files of the analyses that have one. Throws InputError if Poise needs such a name itself.
std::vector<std::string> journal_names(const Case& setup);

/// What a submission does with the folder.
enum class Opening { fresh, resume, none };

/// Keeps other runs out for as long as this process lives. Throws InputError if one is in there.
class RunFolder {
 public:
  /// Changes nothing on the disk. `tables` are the problem's, by name.
  RunFolder(Path path, const Host& host, const std::map<std::string, Table>& tables,
            std::vector<std::string> journals);

  /// Throws InputError if results would be lost.
  [[nodiscard]] Opening choose_opening(bool resume, bool overwrite,
                                       std::optional<double> end_time) const;
  /// The time at which the run here finished, if it did.
  [[nodiscard]] std::optional<double> finishing_time() const;

  /// In the files of an earlier run.
  [[nodiscard]] double bytes_held() const;

  /// Makes the folder, if need be, and takes its lock.
  void claim();
  /// Removes what an earlier run left and this one does not continue, and writes the set-up.
  void open(Opening opening, const std::string& resolved_case) const;

 private:
  /// The names of Poise's files that are here, and of those that this run would replace.
  [[nodiscard]] std::vector<std::string> results() const;
  /// Those that the lock lists.
  [[nodiscard]] std::set<std::string> earlier_files() const;
  void lock();

  Path path_;
  const Host* host_;
  std::map<std::string, Table> tables_;  ///< by file name
  std::vector<std::string> journals_;
  std::optional<OpenFile> lock_;
};

}  // namespace poise
