// Problems: a background, a perturbation of it, and the case that suits them.
#pragma once

#include <array>
#include <charconv>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "poise/background.hpp"
#include "poise/flow.hpp"
#include "poise/grid.hpp"
#include "poise/plugin.hpp"

namespace poise {

/// The keys that a problem fills in, by dotted path. Whatever the case file says overrides them,
/// and where it picks another plugin, the parameters given here for the first are dropped.
class CaseDefaults {
 public:
  CaseDefaults(std::string grid_type, std::vector<int> cells)
      : grid_type_(std::move(grid_type)), cells_(std::move(cells)) {}

  /// The grid that the case file asks for, or `usual` if it does not say.
  [[nodiscard]] std::string grid_type(const std::string& usual) const {
    return grid_type_.empty() ? usual : grid_type_;
  }
  [[nodiscard]] std::vector<int> cells(const std::vector<int>& usual) const {
    return cells_.empty() ? usual : cells_;
  }

  void set_json(const std::string& key, std::string json) {
    entries_.emplace_back(key, std::move(json));
  }
  void set(const std::string& key, const std::string& name) { set_json(key, '"' + name + '"'); }
  void set(const std::string& key, double value) { set_json(key, text(value)); }
  template <class Number>
  void set(const std::string& key, const std::vector<Number>& values) {
    std::string json;
    for (const double value : values) {
      json += json.empty() ? "" : ",";
      json += text(value);
    }
    set_json(key, '[' + json + ']');
  }
  /// A number as JSON, with all its digits.
  [[nodiscard]] static std::string text(double value) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
  }

  [[nodiscard]] const std::vector<std::pair<std::string, std::string>>& entries() const {
    return entries_;
  }

 private:
  std::string grid_type_;
  std::vector<int> cells_;
  std::vector<std::pair<std::string, std::string>> entries_;
};

/// After `configure` come `defaults`, then `setup`, then the rest.
class Problem : public Plugin, public Observer {
 public:
  static constexpr const char* kind = "problem";

  virtual void defaults(CaseDefaults& defaults) const = 0;
  /// Both arguments outlive the problem's use. Throws InputError if they do not suit it.
  virtual void setup(const Eos& /*eos*/, const Grid& /*grid*/) {}

  [[nodiscard]] virtual std::vector<Species> species() const { return {}; }
  /// A stationary solution of the Euler equations. It is asked for at centres and faces, and up
  /// to three cells beyond Dirichlet and outflow boundaries. If it is layered, compute it from
  /// `site.height`, so that a layer is uniform to the last bit.
  [[nodiscard]] virtual Background background(const Site& site) const = 0;
  [[nodiscard]] virtual Perturbation perturbation(const Site& /*site*/,
                                                  const Background& /*background*/) const {
    return {};
  }
  /// Relative amplitude of seeded random density perturbations at fixed pressure.
  [[nodiscard]] virtual double noise() const { return 0; }
  /// A field for sources to use, if the problem has it: "heating" in erg/(cm^3 s), averaged over
  /// the site's heights, "conductivity" in erg/(cm s K), or whatever your own sources ask for.
  [[nodiscard]] virtual std::optional<double> profile(const std::string& /*name*/,
                                                      const Site& /*site*/) const {
    return std::nullopt;
  }

  /// For a problem that knows when it is done: the fraction so far. A run without `time.end`
  /// finishes when it reaches one.
  [[nodiscard]] virtual std::optional<double> progress() const { return std::nullopt; }
  /// Further columns of history.csv, with the same names every time. Called on all ranks.
  [[nodiscard]] virtual Figures history(const Flow& /*flow*/) const { return {}; }
  /// `results` in summary.json. Called on all ranks.
  [[nodiscard]] virtual Figures results(const Flow& /*flow*/) const { return {}; }
  /// Tables about the set-up, each written as NAME.csv when the run starts.
  [[nodiscard]] virtual std::map<std::string, Table> tables() const { return {}; }
};

}  // namespace poise
