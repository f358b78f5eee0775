#include "io/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace poise {

OpenFile::OpenFile(Path path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) {
    fail();
  }
}

OpenFile::~OpenFile() { close(descriptor_); }

void OpenFile::fail() const {
  const std::string cause = std::strerror(errno);
  throw std::runtime_error("cannot write " + path_.string() + ": " + cause);
}

void OpenFile::write(std::string_view text) const {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void OpenFile::truncate(std::size_t bytes) const {
  if (ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0) {
    fail();
  }
}

void OpenFile::sync() const {
  if (fsync(descriptor_) != 0 && errno != EINVAL) {
    fail();
  }
}

bool OpenFile::reserve() const {
  // posix_fallocate would write to every block where the file system lacks the call.
  const off_t length = lseek(descriptor_, 0, SEEK_END);
  if (fallocate(descriptor_, 0, 0, length) == 0) {
    return true;
  }
  // Without it, the space can at least be looked for.
  struct stat file {};
  struct statvfs disk {};
  constexpr double block = 512;
  if (errno != ENOSPC && errno != EDQUOT && errno != EFBIG) {
    if (fstat(descriptor_, &file) != 0 || fstatvfs(descriptor_, &disk) != 0 || disk.f_blocks == 0 ||
        static_cast<double>(disk.f_bavail * disk.f_frsize) + block * file.st_blocks >= length) {
      return false;
    }
    errno = ENOSPC;
  }
  fail();
}

Path partial_name(const Path& path) { return Path(path) += ".partial"; }

void publish(const Path& path) {
  OpenFile(partial_name(path), O_WRONLY).sync();
  std::filesystem::rename(partial_name(path), path);
  // The new name is the folder's content, and could be lost in a crash too.
  OpenFile(std::filesystem::absolute(path).parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

void discard_partial(const Path& path) {
  std::error_code ignored;
  std::filesystem::remove(partial_name(path), ignored);
}

void write_text(const Path& path, std::string_view text) {
  try {
    OpenFile(partial_name(path), O_WRONLY | O_CREAT | O_TRUNC).write(text);
    publish(path);
  } catch (...) {
    discard_partial(path);
    throw;
  }
}

}  // namespace poise
