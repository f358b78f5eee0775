// Tables of numbers as CSV, with 17 digits.
#pragma once

#include "io/files.hpp"
#include "poise/flow.hpp"
#include "poise/host.hpp"

namespace poise {

void write_table(const Path& path, const Table& table);

/// A table that grows by a row at a time.
class CsvLog {
 public:
  /// Keeps the first `bytes` of what the file holds, as far as they make whole rows.
  CsvLog(const Path& path, std::size_t bytes);

  /// The first row also makes the header. Later rows follow that: what it does not name is left
  /// out, and what they lack is NaN.
  void append(const Figures& row);
  void sync() const { file_.sync(); }
  /// In bytes.
  [[nodiscard]] std::size_t length() const { return bytes_; }

 private:
  OpenFile file_;
  std::vector<std::string> header_;  ///< as written, with any quotes
  std::size_t bytes_ = 0;
};

}  // namespace poise
