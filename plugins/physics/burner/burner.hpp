// Burns zones at fixed density, several side by side and each with steps of its own. The method is
// RODAS3 (Sandu et al. 1997, Atmos. Environ. 31, 3459), a Rosenbrock method of third order that is
// L-stable, as is its error estimate, so it strides over whatever is in equilibrium.
#pragma once

#include <optional>
#include <poise/constants.hpp>

#include "burner/overshoot.hpp"

namespace poise::burn {

/// erg/g for one MeV mol/g.
inline constexpr double energy_unit = constants::mega_electron_volt * constants::avogadro;

/// All lanes must be filled, if only with copies.
struct Zones {
  Lanes density;
  Lanes temperature;
  Lanes electrons;  ///< as in NetworkCells
  Lanes squared_charges;
  std::vector<Lanes> abundances;  ///< what is negative counts as zero

  /// How the temperature responds, in K: to an erg/g of heat, to a mol/g of ions and of electrons,
  /// and to a second of time.
  Lanes per_heat{};
  Lanes per_ion{};
  Lanes per_electron{};
  Lanes per_second{};
};

struct Accuracy {
  /// Of each mass fraction, or of the largest change of any, whichever is less.
  double tolerance;
  /// Mass fractions under this share of the largest change count as that large.
  double least_share;
  int most_steps;
};

struct Failure {
  int lane;
  std::string cause;
};

class Burner {
 public:
  Burner(const Network& network, const Accuracy& accuracy);

  [[nodiscard]] const Kinetics& kinetics() const { return kinetics_; }
  Zones zones;

  /// The changes are a sum of reactions, and leave no abundance negative that was not.
  [[nodiscard]] std::optional<Failure> burn(double duration);
  /// Gives the rates of change in place of the changes.
  [[nodiscard]] std::optional<Failure> find_rates();

  // What the last of those has found.
  [[nodiscard]] const Lanes& change(int nucleus) const { return changes_[nucleus]; }
  [[nodiscard]] Lanes neutrino_energy() const { return energy_unit * changes_.back(); }  ///< erg/g
  /// From the changes of mass, less that.
  [[nodiscard]] Lanes heat() const;

  long long steps = 0;  ///< attempts so far, each for all lanes

 private:
  /// Rates are kept from the start for as long as the zones hardly change. Then they are worked out
  /// for each stage, and the Jacobian includes the heat's feedback.
  enum class Rates { kept, fresh };
  using Vector = std::vector<Lanes>;

  [[nodiscard]] std::optional<Failure> begin();
  [[nodiscard]] std::optional<Failure> check_temperature(const Lanes& temperature) const;
  /// The change of temperature that goes with changes of the unknowns, over a time.
  [[nodiscard]] Lanes warming(const Vector& changes, const Lanes& time) const;
  void update_rates(const Vector& changes, const Lanes& temperature);
  /// f at the start plus `changes`.
  void derivative(Rates rates, const Vector& changes, const Lanes& time, Vector& out);
  /// Turns the right-hand side of a stage into its increment.
  void solve(Rates rates, Vector& stage, const Lanes& time);
  /// Leaves the changes after a step in `trial_`, and returns its error over the tolerance.
  [[nodiscard]] Lanes try_step(Rates rates, const Lanes& time, const Lanes& step);
  /// One explicit step of Heun's, if that is well within the tolerance, as in most cells of a star.
  [[nodiscard]] bool stride(double duration);
  [[nodiscard]] Lanes error_of_trial() const;
  [[nodiscard]] bool outgrows_rates(const Lanes& accepted, const Lanes& time) const;
  void enforce_bounds();

  Kinetics kinetics_;
  Overshoot overshoot_;
  Accuracy accuracy_;
  Vector start_;
  Vector changes_;
  Vector trial_;
  Vector point_;
  Vector slope_;
  std::array<Vector, 4> stages_;
  Vector responses_;  ///< of the temperature to each unknown
  Vector feedback_;   ///< a stage's response to one kelvin
  Lanes feedback_gain_{};
  std::vector<In> point_rows_;
};

}  // namespace poise::burn
