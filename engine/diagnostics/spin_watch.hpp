// Gives the history its angular momentum, and notices when a scheme that does not conserve it has
// let it drift.
#pragma once

#include "background/model.hpp"
#include "background/saved_state.hpp"

namespace poise {

class SpinWatch {
 public:
  /// No column on a plane grid. Called on all ranks.
  Figures measure(const Model& model, In state, const Host& host);

  void serialize(const Archive& archive) {
    archive("spin_watch/first", first_);
    archive("spin_watch/largest_in_rings", in_rings_);
    archive("spin_watch/largest_in_cells", in_cells_);
  }

 private:
  std::vector<double> first_;  ///< empty until there is one
  double in_rings_ = 0;        ///< the largest so far, as is the next
  double in_cells_ = 0;
  bool warned_ = false;
};

}  // namespace poise
