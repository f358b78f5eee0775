// The columns of a MESA profile or of a plain table, before anything is known of their meaning.
#pragma once

#include <map>
#include <optional>
#include <poise/host.hpp>
#include <string>
#include <vector>

namespace star {

/// A number for a message.
std::string brief(double value);

class ProfileFile {
 public:
  /// Throws InputError for a history file, and for one that is cut off.
  ProfileFile(const poise::Host& host, const std::string& path);

  [[nodiscard]] bool is_mesa() const { return is_mesa_; }
  /// In lower case, without a unit in brackets.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// In the file's order of rows. Letter case is ignored. Throws InputError if a cell is no number.
  [[nodiscard]] std::optional<std::vector<double>> column(const std::string& name) const;
  /// What a plain table's header has in brackets after the name, in lower case.
  [[nodiscard]] std::string unit(const std::string& name) const;
  /// A number in a MESA header.
  [[nodiscard]] std::optional<double> header(const std::string& name) const;

  /// Throws InputError, naming the file.
  [[noreturn]] void refuse(const std::string& reason) const;

 private:
  void read_mesa(const std::string& text);
  void read_plain(poise::Table table);
  void add_row(const std::vector<std::string>& cells, int line, bool is_last);
  void check_mesa_is_whole(std::size_t rows) const;
  [[nodiscard]] std::size_t find(const std::string& name) const;

  std::string path_;
  bool is_mesa_ = false;
  std::map<std::string, double> header_;
  std::vector<std::string> names_;
  std::vector<std::string> units_;
  std::vector<std::vector<double>> columns_;
  /// For each column, what is wrong with it. That matters only if it is used.
  std::vector<std::string> faults_;
};

}  // namespace star
