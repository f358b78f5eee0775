// Chooses among the case's preconditioners, and applies the chosen one to state vectors.
#pragma once

#include "solver/stage_cells.hpp"

namespace poise {

/// The part of a case that says how stages are solved. The case must outlive it.
struct SolverSetup {
  explicit SolverSetup(const Case& whole)
      : settings(whole.settings.solver),
        preconditioners(whole.preconditioners),
        named(whole.names_preconditioner) {}

  const SolverSettings& settings;
  const std::vector<Chosen<Preconditioner>>& preconditioners;
  bool named;
};

/// All functions are called on all ranks.
class Preconditioning {
 public:
  /// Throws InputError if the case names one in vain, or if none suits.
  Preconditioning(const SolverSetup& setup, const StageCells& cells);

  /// Takes the first that does not decline.
  void build(Jacobian& jacobian);
  void release() { inverse_.reset(); }
  /// Null until it is built.
  [[nodiscard]] Inverse* inverse() const { return inverse_.get(); }
  /// `out` = P^-1 `in`, or nearly so, in the stiff fields.
  void apply(In in, Out out) const;

  /// The one in use, or before it is built the first to be tried.
  [[nodiscard]] const Chosen<Preconditioner>& plugin() const { return *current_; }
  /// As summary.json has it.
  [[nodiscard]] std::string method() const;

 private:
  const WaveVariables* variables_;
  bool named_;
  std::vector<const Chosen<Preconditioner>*> suited_;
  const Chosen<Preconditioner>* current_ = nullptr;
  std::unique_ptr<Inverse> inverse_;
};

}  // namespace poise
