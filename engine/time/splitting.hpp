// What the physics does round a step, by Strang splitting, and all that it keeps between steps.
#pragma once

#include "time/stepper.hpp"

namespace poise {

/// It outlasts the models of a run. All functions are called on all ranks.
class Splitting {
 public:
  Splitting(const Model& model, VectorSpace& space);

  /// Begins with the state that `residual` has loaded. Throws InputError if that will not do.
  /// The advanced fields are those of `kept`, or without it any that `restore` has found.
  void start(Residual& residual, std::vector<double> kept = {});
  /// Like Stepper::attempt. Either of the next two must follow.
  StateVector attempt(Residual& residual, Stepper& stepper, const StateVector& state, double time,
                      double dt);
  void accept();
  void reject();

  /// As in Terms, after the last step.
  [[nodiscard]] In kept() const { return last_.kept.data(); }
  /// The same after an attempt.
  [[nodiscard]] In attempted() const { return (splitters_.empty() ? last_ : trial_).kept.data(); }
  /// For steps that are chosen automatically.
  [[nodiscard]] double longest_step() const;

  void save(const Domain& domain, SavedState& saved) const;
  /// Returns false if it has to `start` again.
  bool restore(const Domain& domain, SavedValues& values, const SavedFields& fields);

 private:
  /// What a step leaves for the next.
  struct Record {
    std::vector<double> kept;
    /// The fields that are not stiff, as the integrator left them: [row][field][cell].
    std::vector<double> left;
  };

  /// Lets those that split the step act on the state that is loaded, in `state`.
  bool act(Residual& residual, Out state, bool before, double time, double dt);
  [[nodiscard]] Stepper::Jump rate_jump(Residual& residual, In state, double time);
  void note_left(In state, Record& record) const;
  void serialize(const Archive& archive) const;
  /// Calls `visit(name, former name, rows)` for each field of the last record.
  template <class Self, class Visit>
  static void for_each_field(Self& self, const Domain& domain, const Visit& visit);

  const std::vector<Chosen<Physics>>* physics_;
  std::vector<std::size_t> splitters_;
  Layout layout_;
  VectorSpace* space_;
  Record last_;
  Record trial_;
  SavedValues memory_;  ///< the plugins', from before the attempt
};

}  // namespace poise
