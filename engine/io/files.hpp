// Writing files so that a crash or a full disk leaves the old one in place.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace poise {

using Path = std::filesystem::path;

/// Of all the files of a run; see docs/files.md.
inline constexpr int format_version = 1;

/// An open file. Everything here throws std::runtime_error, naming the file and the cause.
class OpenFile {
 public:
  /// `flags` are those of open(2).
  OpenFile(Path path, int flags);
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  void write(std::string_view text) const;
  void truncate(std::size_t bytes) const;
  /// Returns once the contents are on the disk.
  void sync() const;
  /// Claims disk space for the whole length of the file. Returns false if the file system cannot.
  bool reserve() const;
  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  [[noreturn]] void fail() const;

  Path path_;
  int descriptor_;
};

/// A file is written under this name, and takes its own once it is complete.
Path partial_name(const Path& path);
void publish(const Path& path);
void discard_partial(const Path& path);

/// Replaces a file in one step.
void write_text(const Path& path, std::string_view text);

}  // namespace poise
