// The columns of a stellar model's file, before anything is known of their meaning.
#pragma once

#include <map>
#include <poise/host.hpp>

#include "../../../brief.hpp"
#include "lines.hpp"

namespace star {

/// A number for a message.
using plugins::brief;

enum class Format { table, mesa, gyre, fgong, kepler, gsm, amrex };

class ProfileFile {
 public:
  ProfileFile(std::string path, Format format) : path_(std::move(path)), format_(format) {}

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] Format format() const { return format_; }
  [[nodiscard]] bool is_mesa() const { return format_ == Format::mesa; }
  /// Whether a row gives its radius, mass and luminosity at a zone's outer face, but the state at
  /// its middle.
  [[nodiscard]] bool is_staggered() const { return is_mesa() || format_ == Format::kepler; }

  /// In lower case, without a unit in brackets.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::size_t rows() const { return columns_.empty() ? 0 : columns_[0].size(); }
  /// Letter case, blanks and underscores are ignored.
  [[nodiscard]] bool has(const std::string& name) const { return find(name) < names_.size(); }
  /// In the file's order of rows; empty if there is none. Throws InputError if a cell is no number.
  [[nodiscard]] std::vector<double> column(const std::string& name) const;
  /// As the file spells it; empty if it gives none.
  [[nodiscard]] std::string unit(const std::string& name) const { return units_.at(find(name)); }
  /// A number in the header, by its name in lower case.
  [[nodiscard]] std::optional<double> header(const std::string& name) const;

  void set_header(std::string_view name, double value) { header_[lowered(name)] = value; }
  void set_unit(std::size_t column, std::string unit) { units_.at(column) = std::move(unit); }
  void add_column(std::string_view name, std::vector<double> values = {}, std::string unit = "");
  /// Throws InputError unless there is a cell for each column. `lines` has just given them.
  void add_row(Words cells, const Lines& lines);

  /// For a fault that earlier releases overlooked; see `Host::object`.
  void object(const std::string& reason) const;
  void set_host(const poise::Host& host) { host_ = &host; }
  /// Throws InputError, naming the file.
  [[noreturn]] void refuse(const std::string& reason) const;
  [[noreturn]] void refuse_as_cut_off(const std::string& evidence) const {
    refuse("the file is cut off: " + evidence + ". Copy it again");
  }
  /// Refuses a file with fewer rows than its header announces.
  void require_rows(double announced) const;

 private:
  [[nodiscard]] std::size_t find(const std::string& name) const;

  const poise::Host* host_ = nullptr;
  std::string path_;
  Format format_;
  std::map<std::string, double> header_;
  std::vector<std::string> names_;
  std::vector<std::string> units_;
  std::vector<std::vector<double>> columns_;
  /// For each column, what is wrong with it. That matters only if it is used.
  std::vector<std::string> faults_;
  std::size_t last_width_ = 0;  ///< of the last cell of the last row
};

}  // namespace star
