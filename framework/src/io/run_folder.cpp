#include "io/run_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <set>

#include "poise/errors.hpp"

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

RunFolder::RunFolder(Path path, const Host& host) : path_(std::move(path)), host_(&host) {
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

std::vector<std::string> RunFolder::results(const std::vector<std::string>& tables) const {
  std::set<std::string> own{file_name::resolved_case, file_name::summary,  file_name::history,
                            file_name::probes,        file_name::profiles, file_name::series,
                            file_name::checkpoint};
  own.insert(tables.begin(), tables.end());
  std::ifstream earlier_tables(path_ / file_name::lock);
  for (std::string name; std::getline(earlier_tables, name);) {
    own.insert(name);
  }
  std::vector<std::string> found;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_, missing)) {
    const Path name = entry.path().filename();
    const std::string whole = name.extension() == ".partial" ? name.stem() : name;
    if (own.contains(whole) || is_snapshot(whole)) {
      found.push_back(name);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

void RunFolder::claim() {
  if (!lock_) {
    lock();
  }
  for (const std::string& name : results({})) {
    if (name.ends_with(".partial")) {
      fs::remove(path_ / name);
    }
  }
}

void RunFolder::clear(const std::vector<std::string>& tables) const {
  // These go first, so that a run that is killed here does not seem whole or resumable.
  fs::remove(path_ / file_name::summary);
  fs::remove(path_ / file_name::checkpoint);
  for (const std::string& name : results(tables)) {
    fs::remove(path_ / name);
  }
  fs::resize_file(path_ / file_name::lock, 0);
  for (const std::string& name : tables) {
    lock_->write(name + '\n');
  }
}

}  // namespace poise
