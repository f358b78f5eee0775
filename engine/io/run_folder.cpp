#include "io/run_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

#include "io/csv.hpp"
#include "io/summary.hpp"

namespace poise {
namespace {

namespace fs = std::filesystem;

bool is_snapshot(std::string_view name) {
  constexpr std::string_view prefix = "snapshot_";
  const std::size_t end = name.find_first_not_of("0123456789", prefix.size());
  return name.starts_with(prefix) && end != std::string_view::npos && end >= prefix.size() + 5 &&
         name.substr(end) == ".h5";
}

}  // namespace

void check_table_names(const std::map<std::string, Table>& tables) {
  for (const auto& [name, table] : tables) {
    const std::string file = name + ".csv";
    if (name.find_first_of("/\n") != std::string::npos || file == file_name::history ||
        file == file_name::probes) {
      throw InputError("the problem has a table \"" + name + "\", which cannot be written as " +
                       file + "; give it another name.");
    }
  }
}

std::vector<std::string> journal_names(const Case& setup) {
  std::vector<std::string> names;
  for (const Chosen<Analysis>& analysis : setup.analyses) {
    const std::string file = analysis.name + ".h5";
    if (!analysis->cadence()) {
      continue;
    }
    if (file == file_name::profiles || file == file_name::checkpoint || file == file_name::grid ||
        file == file_name::unpacked || is_snapshot(file) || file.find('/') != std::string::npos) {
      throw InputError(analysis.label() + " cannot write " + file + "; give it another name.");
    }
    names.push_back(file);
  }
  return names;
}

RunFolder::RunFolder(Path path, const Host& host, const std::map<std::string, Table>& tables,
                     std::vector<std::string> journals)
    : path_(std::move(path)), host_(&host), journals_(std::move(journals)) {
  check_table_names(tables);
  for (const auto& [name, table] : tables) {
    tables_[name + ".csv"] = table;
  }
  std::error_code ignored;
  if (fs::exists(path_, ignored) && !fs::is_directory(path_, ignored)) {
    throw InputError(path_.string() + " is a file, but --output must name a folder.");
  }
  if (fs::exists(path_ / file_name::lock, ignored)) {
    lock();
  }
}

void RunFolder::lock() {
  try {
    fs::create_directories(path_);
    lock_.emplace(path_ / file_name::lock, O_RDWR | O_CREAT);
  } catch (const fs::filesystem_error& error) {
    throw InputError("cannot make the folder " + path_.string() + ": " + error.code().message());
  } catch (const std::runtime_error& error) {
    throw InputError(error.what());
  }
  if (flock(lock_->descriptor(), LOCK_EX | LOCK_NB) == 0) {
    return;
  }
  if (errno == EWOULDBLOCK) {
    throw InputError(
        path_.string() +
        " is in use by another run. Wait for that to end, or choose another --output.");
  }
  host_->warn("the file system of " + path_.string() +
              " has no locks, so nothing keeps a second run out of this folder");
}

std::set<std::string> RunFolder::earlier_files() const {
  std::set<std::string> names;
  std::ifstream list(path_ / file_name::lock);
  for (std::string name; std::getline(list, name);) {
    names.insert(name);
  }
  return names;
}

std::vector<std::string> RunFolder::results() const {
  std::set<std::string> own = earlier_files();
  own.insert({file_name::resolved_case, file_name::summary, file_name::history, file_name::probes,
              file_name::profiles, file_name::series, file_name::checkpoint, file_name::grid,
              file_name::unpacked});
  own.insert(journals_.begin(), journals_.end());
  std::vector<std::string> found;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_, missing)) {
    const Path name = entry.path().filename();
    const std::string whole = name.extension() == ".partial" ? name.stem() : name;
    if (own.contains(whole) || tables_.contains(whole) || is_snapshot(whole)) {
      found.push_back(name);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

Opening RunFolder::choose_opening(bool resume, bool overwrite,
                                  std::optional<double> end_time) const {
  const std::vector<std::string> found = results();
  if (found.empty() || overwrite) {
    return Opening::fresh;
  }
  if (!resume) {
    throw InputError(
        path_.string() + " already holds a run's files, such as " + found.front() +
        ". Use --resume to continue it, --overwrite to replace it, or another --output.");
  }
  if (fs::exists(path_ / file_name::checkpoint)) {
    return Opening::resume;
  }
  const std::optional<double> finish = finishing_time();
  if (finish && *finish >= end_time.value_or(0)) {
    return Opening::none;
  }
  // Only a run that ended before its first checkpoint may be replaced without asking.
  if (finish || !lock_) {
    throw InputError(path_.string() + " holds " + found.front() + " but no " +
                     file_name::checkpoint +
                     " to resume from. Use --overwrite to replace it, or another --output.");
  }
  return Opening::fresh;
}

std::optional<double> RunFolder::finishing_time() const {
  return read_finishing_time(path_ / file_name::summary);
}

double RunFolder::bytes_held() const {
  double bytes = 0;
  for (const std::string& name : results()) {
    std::error_code error;
    const auto size = static_cast<double>(fs::file_size(path_ / name, error));
    bytes += error ? 0 : size;
  }
  return bytes;
}

void RunFolder::claim() {
  if (lock_) {
    return;
  }
  if (std::error_code ignored; fs::exists(path_ / file_name::lock, ignored)) {
    throw InputError(
        path_.string() +
        " is in use by another run, which began after this one. Choose another --output.");
  }
  lock();
}

void RunFolder::open(Opening opening, const std::string& resolved_case) const {
  // These go first, so that a run that is killed here does not seem finished or resumable.
  fs::remove(path_ / file_name::summary);
  if (opening == Opening::fresh) {
    fs::remove(path_ / file_name::checkpoint);
  }
  for (const std::string& name : results()) {
    if (opening == Opening::fresh || name.ends_with(".partial") || name == file_name::unpacked) {
      fs::remove(path_ / name);
    }
  }
  std::set<std::string> listed =
      opening == Opening::fresh ? std::set<std::string>() : earlier_files();
  listed.insert(journals_.begin(), journals_.end());
  for (const auto& [name, table] : tables_) {
    listed.insert(name);
  }
  lock_->truncate(0);
  for (const std::string& name : listed) {
    lock_->write(name + '\n');
  }
  for (const auto& [name, table] : tables_) {
    write_table(path_ / name, table);
  }
  write_text(path_ / file_name::resolved_case, resolved_case + '\n');
}

}  // namespace poise
