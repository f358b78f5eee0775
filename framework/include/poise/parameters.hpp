// A parameter is declared once. Validation, `poise plugins`, the schema and the reference page
// all come from that declaration.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "poise/case_defaults.hpp"

namespace poise {

/// One key of the case file, bound to the member that receives its value. What the member holds
/// when it is declared is the default. Bounds on a list apply to each element. A plugin calls the
/// functions, which chain; the members are for the framework to read.
struct Parameter {
  using Target =
      std::variant<double*, int*, bool*, std::string*, std::optional<double>*, std::optional<int>*,
                   std::vector<double>*, std::vector<int>*, std::vector<std::string>*>;
  struct Bound {
    double value = 0;
    bool inclusive = true;
  };

  std::string name;
  Target target;
  std::string help;
  std::string units = {};
  std::optional<Bound> lower = {};
  std::optional<Bound> upper = {};
  std::vector<std::string> choices = {};
  bool is_path = false;
  bool is_required = false;
  std::function<bool()> is_idle = {};
  std::string why_idle = {};

  Parameter& unit(std::string text) { return set(units, std::move(text)); }
  Parameter& at_least(double value) { return set(lower, Bound{value, true}); }
  Parameter& above(double value) { return set(lower, Bound{value, false}); }
  Parameter& at_most(double value) { return set(upper, Bound{value, true}); }
  Parameter& below(double value) { return set(upper, Bound{value, false}); }
  Parameter& one_of(std::vector<std::string> names) { return set(choices, std::move(names)); }
  /// The string names a file. It arrives absolute, resolved against the case file's folder.
  Parameter& path() { return set(is_path, true); }
  /// There is no default: the case or its problem must give a value.
  Parameter& required() { return set(is_required, true); }
  /// A case that changes it is told that this "has no effect, since `reason`", if `test` holds once
  /// the whole case is set up.
  Parameter& idle_if(std::function<bool()> test, std::string reason) {
    is_idle = std::move(test);
    return set(why_idle, std::move(reason));
  }

 private:
  template <class Member, class Value>
  Parameter& set(Member& member, Value&& value) {
    member = std::forward<Value>(value);
    return *this;
  }
};

class Parameters {
 public:
  Parameters() = default;
  explicit Parameters(int defaults_version) : defaults_version_(defaults_version) {}

  /// `member` has one of the types of `Parameter::Target`, and belongs to the plugin.
  template <class T>
  Parameter& add(std::string name, T& member, std::string help) {
    return list_.emplace_back(Parameter{std::move(name), &member, std::move(help)});
  }
  [[nodiscard]] const std::deque<Parameter>& list() const { return list_; }
  /// As `CaseDefaults::version`, for a plugin whose own default has changed.
  [[nodiscard]] int defaults_version() const { return defaults_version_; }

 private:
  std::deque<Parameter> list_;
  int defaults_version_ = CaseDefaults::newest_version;
};

}  // namespace poise
