// Burns zones at fixed density, several side by side and each with steps of its own.
#pragma once

#include <optional>
#include <poise/constants.hpp>

#include "burner/overshoot.hpp"
#include "burner/rosenbrock.hpp"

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
  [[nodiscard]] const Lanes& change(int nucleus) const { return now_.changes[nucleus]; }
  /// erg/g
  [[nodiscard]] Lanes neutrino_energy() const { return energy_unit * now_.changes.back(); }
  /// From the changes of mass, less that.
  [[nodiscard]] Lanes heat() const;

  long long steps = 0;  ///< attempts so far, each for all lanes

 private:
  /// Rates are kept from the start for as long as the zones hardly change. Then they are worked out
  /// for each stage, and the Jacobian includes their feedback.
  enum class Rates { kept, fresh };
  using Vector = std::vector<Lanes>;
  /// Each is summed by itself. A small change would be lost in its abundance; and what is left of a
  /// fuel would be lost in its change, whose rounding would then set the steps.
  struct State {
    Vector changes;
    Vector amounts;

    void set(int n, const State& from, const Lanes& more) {
      changes[n] = from.changes[n] + more;
      amounts[n] = from.amounts[n] + more;
    }
  };

  /// What the rates depend on, besides the abundances themselves.
  enum Condition : std::size_t { electrons, squared_charges, temperature };
  using Conditions = std::array<Lanes, 3>;
  /// A condition follows from the unknowns, so it adds a matrix of rank one to the Jacobian.
  struct Feedback {
    Vector weights;   ///< its response to each unknown
    Vector response;  ///< a stage's to it
    Lanes gain{};
  };

  [[nodiscard]] std::optional<Failure> begin();
  [[nodiscard]] std::optional<Failure> check_temperature(const Lanes& kelvins) const;
  /// The change of a condition that goes with changes of the unknowns, over a time.
  [[nodiscard]] Lanes shift_of(Condition condition, const Vector& changes, const Lanes& time) const;
  [[nodiscard]] Conditions conditions(const State& state, const Lanes& time) const;
  void update_rates(const State& state, const Conditions& conditions);
  void derivative(Rates rates, const State& state, const Lanes& time, Vector& out);
  /// Turns the right-hand side of a stage into its increment.
  void solve(Vector& stage, const Lanes& time);
  /// Factors the stages' matrix, and leaves f in `slope_`.
  void prepare_step(Rates rates, const Lanes& time, const Lanes& diagonal);
  /// Leaves the state after a step in `trial_`, and returns its error over the tolerance.
  [[nodiscard]] Lanes try_step(Rates rates, const Lanes& time, const Lanes& step);
  /// One explicit step of Heun's, if that is well within the tolerance, as in most cells of a star.
  [[nodiscard]] bool stride(double duration);
  [[nodiscard]] Lanes error_of_trial() const;
  [[nodiscard]] bool outgrows_rates(const Lanes& accepted, const Lanes& time) const;
  void enforce_bounds();

  Kinetics kinetics_;
  Overshoot overshoot_;
  Accuracy accuracy_;
  const Rosenbrock* method_;
  Vector start_;
  State now_;
  State trial_;
  Vector point_;
  Vector slope_;
  std::vector<Vector> stages_;
  std::array<Feedback, 3> feedbacks_;
  std::vector<Condition> followed_;  ///< those that the Jacobian has so far
  std::vector<In> point_rows_;
};

}  // namespace poise::burn
