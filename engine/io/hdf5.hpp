// The little of HDF5 that Poise needs. Failures throw std::runtime_error, naming the file.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "io/files.hpp"
#include "parallel/communicator.hpp"

namespace poise::hdf5 {

/// Call this before MPI starts. Otherwise HDF5 cleans up when MPI or the process ends, and version
/// 1.10 then crashes on any file that a full disk has kept from closing.
void start_library();

/// Slowest axis first.
using Shape = std::vector<std::size_t>;

/// A box within an array.
struct Slab {
  Shape start;
  Shape size;

  [[nodiscard]] std::size_t count() const;
};

/// Owns an HDF5 identifier of any kind.
class Handle {
 public:
  explicit Handle(std::int64_t id = -1) : id_(id) {}
  ~Handle();
  Handle(Handle&& other) noexcept : id_(other.release()) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  operator std::int64_t() const { return id_; }
  std::int64_t release() { return std::exchange(id_, -1); }

 private:
  std::int64_t id_;
};

/// A file or a dataset.
class Object {
 public:
  void set_integer(const std::string& attribute, long long value) const;
  void set_number(const std::string& attribute, double value) const;
  void set_text(const std::string& attribute, const std::string& value) const;
  [[nodiscard]] double number(const std::string& attribute) const;
  [[nodiscard]] long long integer(const std::string& attribute) const;
  [[nodiscard]] std::string text(const std::string& attribute) const;

 protected:
  /// `task` begins every message: "cannot write PATH".
  Object(Handle handle, std::string task) : handle_(std::move(handle)), task_(std::move(task)) {}
  void check(std::int64_t status) const;
  [[nodiscard]] Handle own(std::int64_t id) const;

  Handle handle_;
  std::string task_;

 private:
  void set(const std::string& attribute, std::int64_t type, const void* value) const;
  void get(const std::string& attribute, std::int64_t type, void* value) const;
};

/// How an array is stored. It is read and written as doubles in any case.
struct Storage {
  /// If given, the first axis may grow up to this.
  std::size_t capacity = 0;
  bool single = false;
  /// If given, it is compressed in pieces of this shape. Only one rank can write that.
  Shape chunk = {};
};

class Dataset : public Object {
 public:
  [[nodiscard]] Shape shape() const;
  /// Whether it can grow, or is compressed.
  [[nodiscard]] bool chunked() const;
  void resize(const Shape& shape) const;
  void read(const Slab& slab, std::span<double> values) const;
  [[nodiscard]] std::vector<double> read() const;
  /// Collective, if the file was opened by several ranks.
  void write(const Slab& slab, std::span<const double> values) const;

 private:
  friend class File;
  Dataset(Handle handle, std::string task, bool collective)
      : Object(std::move(handle), std::move(task)), collective_(collective) {}
  [[nodiscard]] Handle select(const Slab& slab) const;

  bool collective_;
};

class File : public Object {
 public:
  /// A file that several ranks share is left open: after a failure they may not all be here.
  ~File();
  File(File&&) = default;
  File& operator=(File&&) = default;

  static File create(const Path& path);
  static File read(const Path& path);
  /// Opens an existing file for writing. Called on all of `ranks`, as is `close` then.
  static File update(const Path& path, const Communicator& ranks = {});

  /// Makes the groups in `name` too. Unless it is compressed, all space is set aside at once, so
  /// that later writes leave the file's structure alone.
  Dataset add(const std::string& name, const Shape& shape, const Storage& storage = {}) const;
  /// Makes `name` stand for the same in another file, whose path is relative to this one's folder.
  void link(const std::string& name, const std::string& other_file) const;
  Dataset add_values(const std::string& name, std::span<const double> values) const;
  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] Dataset dataset(const std::string& name) const;
  /// The datasets in a group and in those below it, relative to it.
  [[nodiscard]] std::vector<std::string> datasets(const std::string& group) const;

  void flush() const;
  /// Unlike the destructor, this reports a failure. No dataset may still be open.
  void close();

 private:
  File(std::int64_t id, std::string task, bool collective = false);

  bool collective_;
};

}  // namespace poise::hdf5
