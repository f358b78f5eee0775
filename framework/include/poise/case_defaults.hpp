// The case that suits a problem.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "poise/text.hpp"

namespace poise {

/// The keys that a problem fills in, by dotted path. Whatever the case file says overrides them,
/// and where it picks another plugin, the parameters given here for the first are dropped. Keys of
/// the problem itself reach its members after `configure`, and before `setup`.
class CaseDefaults {
 public:
  /// Goes up with each release that changes a default.
  static constexpr int newest_version = 3;

  /// By key. A single number is a list of one.
  using Numbers = std::map<std::string, std::vector<double>>;

  /// All but the version are what the case file says; any may be empty.
  CaseDefaults(std::string grid_type, std::vector<int> cells, std::string wellbalance = "",
               int version = newest_version, Numbers grid_numbers = {},
               std::string reconstruction = "", std::string network = "")
      : grid_type_(std::move(grid_type)),
        cells_(std::move(cells)),
        wellbalance_(std::move(wellbalance)),
        version_(version),
        grid_numbers_(std::move(grid_numbers)),
        reconstruction_(std::move(reconstruction)),
        network_(std::move(network)) {}

  /// The grid that the case file asks for, or `usual` if it does not say.
  [[nodiscard]] std::string grid_type(const std::string& usual) const {
    return grid_type_.empty() ? usual : grid_type_;
  }
  /// From now on, `grid_type` gives this if the case file does not say.
  void prefer_grid(const std::string& usual) { grid_type_ = grid_type(usual); }
  [[nodiscard]] std::vector<int> cells(const std::vector<int>& usual) const {
    return cells_.empty() ? usual : cells_;
  }
  [[nodiscard]] std::string wellbalance(const std::string& usual) const {
    return wellbalance_.empty() ? usual : wellbalance_;
  }
  [[nodiscard]] std::string reconstruction(const std::string& usual) const {
    return reconstruction_.empty() ? usual : reconstruction_;
  }
  [[nodiscard]] std::string network(const std::string& usual) const {
    return network_.empty() ? usual : network_;
  }
  /// What the case file gives for a key of the grid, such as "r_max". Empty if that is no number.
  [[nodiscard]] std::vector<double> grid_numbers(const std::string& key) const {
    const auto found = grid_numbers_.find(key);
    return found == grid_numbers_.end() ? std::vector<double>() : found->second;
  }
  /// The case's `defaults_version`. A run resumes with the one that it began with, so give the
  /// same defaults for it as before. Release 1.0 has version 1.
  [[nodiscard]] int version() const { return version_; }

  /// For booleans, objects and lists of names, as in `set_json("sources", R"(["heating"])")`.
  void set_json(const std::string& key, std::string json) {
    entries_.emplace_back(key, std::move(json));
  }
  void set(const std::string& key, const std::string& name) {
    std::string json = "\"";
    for (const char letter : name) {
      json += letter == '"' || letter == '\\' ? "\\" : "";
      json += letter;
    }
    set_json(key, json + '"');
  }
  void set(const std::string& key, double value) { set_json(key, number_text(value)); }
  template <class Number>
  void set(const std::string& key, const std::vector<Number>& values) {
    std::string json;
    for (const double value : values) {
      json += json.empty() ? "" : ",";
      json += number_text(value);
    }
    set_json(key, '[' + json + ']');
  }

  /// A key of the case that would undo one of the problem's own.
  struct Rival {
    std::string key;
    std::string own_key;
    bool fatal;
  };
  /// Says that `own_key` acts through the default of `key`, or only while that is unset. A case
  /// that gives both, so that `own_key` is overridden, gets a warning; with `fatal` it is refused.
  void add_rival(const std::string& key, const std::string& own_key, bool fatal = false) {
    rivals_.push_back({key, own_key, fatal});
  }
  [[nodiscard]] const std::vector<Rival>& rivals() const { return rivals_; }

  /// Each key with its JSON, in the order in which they were set.
  [[nodiscard]] const std::vector<std::pair<std::string, std::string>>& entries() const {
    return entries_;
  }

 private:
  std::string grid_type_;
  std::vector<int> cells_;
  std::string wellbalance_;
  int version_;
  Numbers grid_numbers_;
  std::string reconstruction_;
  std::string network_;
  std::vector<std::pair<std::string, std::string>> entries_;
  std::vector<Rival> rivals_;
};

}  // namespace poise
