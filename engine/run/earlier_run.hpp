// The run whose last state another one starts from, with `--from`.
#pragma once

#include "io/files.hpp"
#include "registry/console_host.hpp"
#include "registry/registry.hpp"
#include "time/simulation.hpp"

namespace poise {

/// `from` is a run's folder, or a checkpoint.
Path checkpoint_at(const Path& from);

/// All functions are called on all ranks, and throw InputError on all.
class EarlierRun {
 public:
  /// That of `next`'s key `from`. Refuses one that `next` cannot take over from.
  EarlierRun(const Case& next, const Registry& registry, const Communicator& ranks);

  [[nodiscard]] Simulation& simulation() { return *simulation_; }

 private:
  void load(const Case& next, const Registry& registry, const Communicator& ranks);

  ConsoleHost host_;
  Case setup_;
  std::unique_ptr<Simulation> simulation_;
};

}  // namespace poise
