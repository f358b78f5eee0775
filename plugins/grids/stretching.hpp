// The vertical axis of a grid: uniform, spaced by a table, or smoothly refined over a range of
// heights.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <poise/plugin.hpp>
#include <sstream>
#include <vector>

#include "spacing_table.hpp"

namespace grids {

/// The number of cells per unit height is `refinement` times larger inside `refine` than outside,
/// with a tanh step at either end. With a table of spacings, all this is in its even heights.
class Stretching {
 public:
  void declare(poise::Parameters& parameters) {
    parameters.add("refine", range_, "Lowest and highest height or radius of the refined range")
        .unit("cm")
        .idle_if([this] { return factor_ == 1; }, "`refinement` is 1");
    parameters.add("refinement", factor_, "How many times thinner cells are in the refined range")
        .at_least(1);
    parameters
        .add("refinement_width", width_,
             "Half-width of the change in spacing; by default 5% of the grid's height")
        .unit("cm")
        .above(0)
        .idle_if([this] { return factor_ == 1; }, "`refinement` is 1");
    spacing_.declare(parameters);
  }

  void configure(double bottom, double top, int cells) {
    bottom_ = bottom;
    top_ = top;
    spacing_.configure(bottom, top);
    if (range_.empty() && factor_ == 1) {
      return;
    }
    if (range_.size() != 2 || range_[0] >= range_[1] || range_[0] >= top || range_[1] <= bottom) {
      std::ostringstream message;
      message << "`refine` must be two rising heights that overlap the grid's, " << bottom << " to "
              << top << " cm; it is [";
      for (std::size_t i = 0; i < range_.size(); ++i) {
        message << (i > 0 ? ", " : "") << range_[i];
      }
      throw poise::InputError(message.str() + "]");
    }
    refined_ = {spacing_.even(range_[0]), spacing_.even(range_[1])};
    scale_ = width_.value_or(0.05 * (top - bottom));
    // The same faces and centres are asked for again for every column.
    const int halves = uniform() || cells > most_tabulated ? -1 : 2 * cells;
    for (int half = 0; half <= halves; ++half) {
      table_.push_back(solve(static_cast<double>(half) / halves));
    }
  }

  [[nodiscard]] bool uniform() const { return factor_ == 1 && spacing_.empty(); }

  [[nodiscard]] double height(double fraction) const {
    if (!table_.empty() && fraction >= 0 && fraction <= 1) {
      const auto halves = static_cast<double>(table_.size() - 1);
      const double half = std::round(fraction * halves);
      if (half / halves == fraction) {
        return table_[static_cast<std::size_t>(half)];
      }
    }
    return solve(fraction);
  }

 private:
  static constexpr int most_tabulated = 100'000;

  [[nodiscard]] double solve(double fraction) const {
    const double even = bottom_ + fraction * (top_ - bottom_);
    if (fraction == 0 || fraction == 1) {
      return even;
    }
    return spacing_.height(factor_ == 1 ? even : refine(fraction, even));
  }

  [[nodiscard]] double refine(double fraction, double even) const {
    const double first = count(bottom_);
    const double cells = fraction * (count(top_) - first);
    // The cell density lies between 1 and `factor_`, which brackets Newton's iteration.
    double low = bottom_ + std::min(cells, cells / factor_);
    double high = bottom_ + std::max(cells, cells / factor_);
    double y = std::clamp(even, low, high);
    for (int iteration = 0; iteration < 100; ++iteration) {
      const double excess = (count(y) - first) - cells;
      const double next = y - excess / density(y);
      if (std::abs(next - y) < 1e-11 * (top_ - bottom_)) {
        return next;
      }
      (excess > 0 ? high : low) = y;
      y = next > low && next < high ? next : 0.5 * (low + high);
    }
    return y;
  }

  /// A range that reaches an end of the grid has no step there.
  [[nodiscard]] bool steps_up() const { return range_[0] > bottom_; }
  [[nodiscard]] bool steps_down() const { return range_[1] < top_; }

  [[nodiscard]] double density(double y) const {
    const double up = steps_up() ? std::tanh((y - refined_[0]) / scale_) : 1;
    const double down = steps_down() ? std::tanh((y - refined_[1]) / scale_) : -1;
    return 1 + 0.5 * (factor_ - 1) * (up - down);
  }

  /// The integral of `density`.
  [[nodiscard]] double count(double y) const {
    const auto log_cosh = [this](double distance) {
      return std::abs(distance) + scale_ * std::log1p(std::exp(-2 * std::abs(distance) / scale_));
    };
    const double rise = y - bottom_;
    const double up = steps_up() ? log_cosh(y - refined_[0]) : rise;
    const double down = steps_down() ? log_cosh(y - refined_[1]) : -rise;
    return rise + 0.5 * (factor_ - 1) * (up - down);
  }

  std::vector<double> range_;
  double factor_ = 1;
  std::optional<double> width_;
  SpacingTable spacing_;
  std::array<double, 2> refined_{};
  double scale_ = 0;
  double bottom_ = 0;
  double top_ = 1;
  std::vector<double> table_;
};

}  // namespace grids
