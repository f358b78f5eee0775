// The derived fields that long implicit stages do not iterate on; see `Physics::feedback_rate`.
#pragma once

#include "background/saved_state.hpp"
#include "hydro/residual.hpp"

namespace poise {

/// All functions are called on all ranks.
class Foresight {
 public:
  explicit Foresight(Residual& residual);

  /// The residual has the first state of a step loaded.
  void begin();
  /// Sets the fields for a stage of length `a`, and keeps the residual from deriving them. `ahead`
  /// is its time since the step began, over the length of the last step.
  void hold(double a, double ahead);
  void release() { residual_->held.clear(); }
  void accept();

  void save(SavedState& saved) const;
  void restore(const SavedFields& fields);

 private:
  struct Track {
    std::size_t physics;
    const Component* component;
    /// At the beginning of this step and of the last, row after row. The latter may be empty.
    std::vector<double> now;
    std::vector<double> before;

    [[nodiscard]] std::string name() const { return "foresight/" + component->name(); }
  };

  Residual* residual_;
  std::vector<Track> tracks_;
};

}  // namespace poise
