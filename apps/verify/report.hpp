// What `poise verify` found, a line for each law.
#pragma once

#include <cmath>
#include <functional>
#include <iosfwd>
#include <string>

namespace poise::verify {

/// The largest of many errors, and where it was. NaN is larger than any number.
class Worst {
 public:
  void add(double error, const std::string& place = "") {
    if (!std::isnan(error_) && !(std::abs(error) <= error_)) {
      error_ = std::abs(error);
      place_ = place;
    }
  }
  [[nodiscard]] double error() const { return error_; }
  [[nodiscard]] const std::string& place() const { return place_; }

 private:
  double error_ = 0;
  std::string place_;
};

/// Three digits.
std::string brief(double value);

/// Lines are written as they are found, so a plugin that crashes shows how far it came.
class Report {
 public:
  explicit Report(std::ostream& out) : out_(&out) {}

  /// `meaning` says what should hold. The law fails if `measure` throws, too.
  void law(const std::string& name, const std::string& meaning, double limit,
           const std::function<void(Worst&)>& measure);
  void verdict(const std::string& name, bool holds, const std::string& detail);
  /// A figure that is worth knowing, but is neither right nor wrong.
  void note(const std::string& name, const std::string& detail);

  [[nodiscard]] int laws() const { return laws_; }
  [[nodiscard]] int failures() const { return failures_; }

 private:
  void line(const char* status, const std::string& name, const std::string& detail);

  std::ostream* out_;
  int laws_ = 0;
  int failures_ = 0;
};

}  // namespace poise::verify
