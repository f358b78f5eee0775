// checkpoint.h5. All functions are called on all ranks.
#pragma once

#include "io/hdf5.hpp"
#include "io/identity.hpp"
#include "time/simulation.hpp"

namespace poise {

/// `saved` is the simulation's own, and may have been added to.
void write_checkpoint(const Path& path, const Simulation& simulation, SavedState saved);

/// The resolved case that a checkpoint's run had. Any rank may call this alone.
std::string case_of(const Path& checkpoint);

/// The time that it has reached; nothing if the file cannot be read. Any rank may call this alone.
std::optional<double> time_of(const Path& checkpoint);

/// The `defaults_version` that a checkpoint's run began with; the newest if the file cannot be
/// read, which resuming from it then explains. Any rank may call this alone.
int defaults_version_of(const Path& checkpoint);

/// Throws InputError if the file is damaged or too new, or if the case cannot continue from it.
class Checkpoint final : private SavedFields {
 public:
  Checkpoint(const Path& path, const Case& setup, const Communicator& ranks);

  /// Without those that the changes to the case have made void.
  [[nodiscard]] const SavedValues& values() const { return values_; }
  [[nodiscard]] std::unique_ptr<Simulation> restore() const;

  /// Throws Misfit unless a case on other cells could take over the state.
  void require_same_physics(const Case& next) const;
  /// Spares `restore` what only further steps would need.
  void forget_scheme();

 private:
  void load(const Path& path);
  void require_fit(const Equilibrium& model) const override;
  [[nodiscard]] bool read(const std::string& name, const Domain& domain,
                          FieldRows<Out> rows) const override;

  const Case* setup_;
  Communicator ranks_;
  std::optional<hdf5::File> file_;
  SavedValues values_;
  std::optional<Changes> changes_;
  bool same_scheme_ = true;
};

}  // namespace poise
