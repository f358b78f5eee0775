// How long a run has still to go.
#pragma once

#include <optional>
#include <vector>

namespace poise {

class Forecast {
 public:
  /// The fraction that is done, after so many seconds.
  void note(double seconds, double fraction);
  /// Nothing until the run has kept one pace for a while. A flow that starts from rest does not.
  [[nodiscard]] std::optional<double> seconds_left() const;

 private:
  /// Between two shares of the time so far.
  [[nodiscard]] double pace(double from, double to) const;

  std::vector<double> seconds_;
  std::vector<double> fractions_;
  bool steady_ = false;
};

}  // namespace poise
