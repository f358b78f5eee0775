// The way from a value in each cell to columns of horizontal waves, and back.
#pragma once

#include <deque>
#include <memory>

#include "horizontal/pencils.hpp"

namespace horizontal {

/// All functions are called on all ranks.
class Route {
 public:
  /// `boxes` has each rank's share of the `cells`.
  Route(const std::vector<poise::Box>& boxes, const poise::Index& cells, const poise::Ranks& ranks)
      : cells_(cells) {
    pencils_.emplace_back(boxes, ranks);
  }

  /// Goes on to pencils that hold an axis whole, for the next transform or for the columns.
  Pencils& gather(int axis, const poise::Ranks& ranks) {
    if (Pencils& last = pencils_.back(); !hold_whole(last.boxes, cells_, axis)) {
      pencils_.emplace_back(boxes_with_whole(axis, cells_, ranks.size()), ranks);
      add(std::make_unique<Transposition>(last, pencils_.back(), ranks));
    }
    return pencils_.back();
  }
  void add(std::unique_ptr<Transform> step) { steps_.push_back(std::move(step)); }

  [[nodiscard]] Pencils& cells() { return pencils_.front(); }
  void forward() {
    std::for_each(steps_.begin(), steps_.end(), [](const auto& step) { step->forward(); });
  }
  void backward() {
    std::for_each(steps_.rbegin(), steps_.rend(), [](const auto& step) { step->backward(); });
  }

 private:
  poise::Index cells_;
  std::deque<Pencils> pencils_;
  std::vector<std::unique_ptr<Transform>> steps_;
};

}  // namespace horizontal
