#include "python.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <system_error>

#include "io/files.hpp"
#include "registry/paths.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

/// Python would import from the working directory, which may be someone else's results.
std::vector<std::string> command_for(const std::string& interpreter, const std::string& code) {
  return {interpreter, "-B", "-c",
          "import sys; sys.path[:] = [sys.argv.pop(1), *filter(None, sys.path)]; " + code,
          data_directory() / "python"};
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

bool has_modules(const std::string& interpreter) {
  std::vector<std::string> command = command_for(
      interpreter, "import h5py, matplotlib, numpy; sys.exit(sys.version_info < (3, 9))");
  posix_spawn_file_actions_t silence;
  posix_spawn_file_actions_init(&silence);
  posix_spawn_file_actions_addopen(&silence, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&silence, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, interpreter.c_str(), &silence, nullptr,
                                 pointers_to(command).data(), environ);
  posix_spawn_file_actions_destroy(&silence);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && status == 0;
}

std::vector<std::string> candidates() {
  if (const char* chosen = std::getenv("POISE_PYTHON"); chosen != nullptr && *chosen != '\0') {
    return {chosen};
  }
  // The system's packages serve its own interpreter, which may not be first on the PATH.
  const char* path = std::getenv("PATH");
  std::vector<std::string> found;
  for (const Path folder : split(std::string(path != nullptr ? path : "") + ":/usr/bin", ':')) {
    const std::string file = folder / "python3";
    if (folder.is_absolute() && access(file.c_str(), X_OK) == 0 &&
        std::ranges::find(found, file) == found.end()) {
      found.push_back(file);
    }
  }
  return found;
}

[[noreturn]] void fail(const std::string& what) {
  throw std::system_error(errno, std::generic_category(), what);
}

}  // namespace

Python::Python() {
  const std::vector<std::string> tried = candidates();
  const auto found = std::ranges::find_if(tried, has_modules);
  if (found == tried.end()) {
    throw std::runtime_error(
        "this needs Python 3.9 or later with h5py, matplotlib and numpy, and found none" +
        (tried.empty() ? "" : " (tried " + join(tried) + ")") +
        ". Install them with\n  sudo apt-get install python3-h5py python3-matplotlib "
        "python3-numpy\nor with pip, or set POISE_PYTHON to an interpreter that has them.");
  }
  interpreter_ = *found;
}

void Python::take_over(const std::vector<std::string>& arguments, const std::string& input) const {
  if (!input.empty()) {
    const int memory = memfd_create("poise", 0);
    if (memory < 0 || dup2(memory, STDIN_FILENO) < 0 ||
        pwrite(memory, input.data(), input.size(), 0) != std::ssize(input)) {
      fail("cannot hand the data to Python");
    }
  }
  std::vector<std::string> command =
      command_for(interpreter_, "from poise._commands import main; sys.exit(main(sys.argv[1:]))");
  command.insert(command.end(), arguments.begin(), arguments.end());
  std::cout.flush();
  execvp(interpreter_.c_str(), pointers_to(command).data());
  fail("cannot start " + interpreter_);
}

void Python::take_over(std::vector<std::string> start, const Invocation& invocation,
                       const std::vector<std::string>& options) const {
  for (const std::string& option : options) {
    for (const std::string& value : invocation.values(option)) {
      start.push_back("--" + option + "=" + value);
    }
  }
  start.emplace_back("--");
  start.insert(start.end(), invocation.operands().begin(), invocation.operands().end());
  take_over(start);
}

std::optional<Picture> Picture::asked_for(const Invocation& invocation) {
  const std::optional<std::string> path = invocation.value("output");
  if (!path) {
    return std::nullopt;
  }
  if (!match_name(std::filesystem::path(*path).extension().string(), {".png", ".svg", ".pdf"})) {
    throw InputError("--output is \"" + *path + "\", but must end in .png, .svg or .pdf.");
  }
  return Picture(*path);
}

}  // namespace poise
