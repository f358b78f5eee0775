// What a resumed run must have in common with its checkpoint. The checks throw Misfit, on all
// ranks alike, naming the difference.
#pragma once

#include "background/equilibrium.hpp"
#include "background/saved_state.hpp"

namespace poise {

/// The message is for one who resumes.
struct Misfit : InputError {
  explicit Misfit(const std::string& other)
      : InputError("the checkpoint was made with another " + other +
                   ". Resume with the folder's case.json, or choose another --output."),
        difference(other) {}

  std::string difference;  ///< as in "grid: ..."
};

/// A key of the resolved case whose value is no longer the checkpoint's.
struct Change {
  std::string key;
  std::string before;
  std::string now;
};

class Changes {
 public:
  /// Of two resolved cases. Files may have moved, so their paths do not count.
  Changes(const std::string& before, const std::string& now);

  /// Those at or below any of these keys, as words; empty if there are none.
  [[nodiscard]] std::string under(std::initializer_list<std::string_view> keys) const;

 private:
  std::vector<Change> changes_;
};

/// Adds the values named "identity/...". Called on all ranks.
void save_identity(const Equilibrium& model, SavedValues& values);

/// What can be checked before there is a model.
void check_case_identity(const Case& setup, const SavedValues& values, const Changes& changes);
/// Compares the fields, the grid and the background themselves, whatever they were made from.
void check_model_identity(const Equilibrium& model, const SavedValues& values,
                          const Changes& changes);

/// What keeps a case from taking over the state even on other cells, as in "grid: ..."; or nothing.
std::string other_physics(const Case& setup, const SavedValues& values, const Changes& changes,
                          bool any_grid = false);

}  // namespace poise
