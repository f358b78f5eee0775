// Integrates a residual's Tally over a step, with the very weights that the integrator gives the
// state. It does so by taking the step again, on the tallies alone.
#pragma once

#include "background/saved_state.hpp"
#include "hydro/terms.hpp"
#include "parallel/communicator.hpp"
#include "poise/integrator.hpp"

namespace poise {

class Tallies final : private Dynamics {
 public:
  /// Begins an attempt. `jump` is this rank's change of the tally since the last step.
  void begin(const Tally& jump) { noted_.assign(jump.begin(), jump.end()); }
  /// This rank's, for each rate and each stage that the integrator asks for.
  void note(const Tally& rate) { noted_.insert(noted_.end(), rate.begin(), rate.end()); }
  /// What the gas has gained in the attempt, erg. Called on all ranks.
  [[nodiscard]] Tally integrate(const Integrator& integrator, const Step& step,
                                const Communicator& ranks);
  void accept() { kept_ = attempted_; }
  void serialize(const Archive& archive) { archive("integrator/tallies", kept_); }

 private:
  static constexpr std::size_t parts = std::tuple_size_v<Tally>;

  [[nodiscard]] std::size_t size() const override { return parts; }
  [[nodiscard]] StateVector take() override;
  void rate(In state, double time, Out result, const Blend& blend) override;
  [[nodiscard]] StateVector solve(StateVector guess, In base, double a, double time) override;

  std::vector<double> noted_;
  std::size_t used_ = 0;
  /// The rates that steps hand on, one after the other.
  std::vector<double> kept_;
  std::vector<double> attempted_;
};

}  // namespace poise
