// A stage's equation, as NOX's solvers take it.
#pragma once

#include <NOX_Abstract_Group.H>

#include <Teuchos_ParameterList.hpp>
#include <algorithm>
#include <functional>
#include <limits>
#include <optional>

#include "solver/krylov.hpp"
#include "solver/nox_vector.hpp"

namespace poise {

/// What a solve's groups and its test share.
struct StageTask {
  StageEquation* equation = nullptr;
  double tolerance = 0;
  int max_iterations = 0;
  double first_norm = 0;
  /// For a FusedGroup: takes G off the state, and returns its norm.
  std::function<double()> update = {};
  /// Whether NOX has called the equation. It stays set if that throws.
  mutable bool in_equation = false;

  template <class Work>
  auto call(const Work& work) const {
    in_equation = true;
    auto result = work();
    in_equation = false;
    return result;
  }
};

/// NOX's "F" is G.
class StageGroup : public NOX::Abstract::Group {
 public:
  using Base = NOX::Abstract::Group;
  using Vector = NOX::Abstract::Vector;

  StageGroup(const StageTask& task, const NoxVector& zero)
      : task_(&task), x_(zero), f_(zero), newton_(zero) {}

  void start_from(const Iterate& iterate) {
    x_.set(iterate.state);
    f_.set(iterate.error);
    norm_ = iterate.norm;
  }
  [[nodiscard]] Iterate iterate() const { return {x_.values(), f_.values(), getNormF()}; }

  Base& operator=(const Base& other) override {
    const auto& source = static_cast<const StageGroup&>(other);
    x_ = source.x_;
    f_ = source.f_;
    norm_ = source.norm_;
    return *this;
  }
  [[nodiscard]] Teuchos::RCP<Base> clone(NOX::CopyType /*type*/) const override {
    auto copy = Teuchos::rcp(new StageGroup(*task_, x_));
    static_cast<Base&>(*copy) = *this;
    return copy;
  }

  void setX(const Vector& x) override {
    x_ = NoxVector::from(x);
    norm_.reset();
  }
  void computeX(const Base& from, const Vector& direction, double step) override {
    f_.init(0);
    x_.update(1, from.getX(), step, direction, 0);
    norm_.reset();
  }
  ReturnType computeF() override {
    if (!norm_) {
      f_.set(task_->call([&] { return task_->equation->error(x_.values().get()); }));
      norm_ = f_.norm(Vector::TwoNorm);
    }
    return Ok;
  }
  ReturnType computeJacobian() override { return Ok; }
  ReturnType computeNewton(Teuchos::ParameterList& parameters) override {
    // No need to solve beyond the stage's tolerance. Differences are far larger than usual, since
    // rounding may come close to that tolerance.
    const double tolerance =
        std::max(parameters.get<double>("Tolerance"), 0.5 * task_->tolerance / getNormF());
    const StateVector correction = task_->call([&] {
      return newton_correction(*task_->equation, iterate(), tolerance,
                               std::clamp(30 * task_->tolerance, 1e-7, 1e-3));
    });
    if (correction) {
      newton_.set(correction, -1);
    } else {
      newton_.set(f_.values(), std::numeric_limits<double>::quiet_NaN());
    }
    return Ok;
  }

  [[nodiscard]] bool isF() const override { return norm_.has_value(); }
  [[nodiscard]] double getNormF() const override { return norm_.value_or(0); }
  [[nodiscard]] const Vector& getX() const override { return x_; }
  [[nodiscard]] const Vector& getF() const override { return f_; }
  [[nodiscard]] const Vector& getNewton() const override { return newton_; }
  [[nodiscard]] const Vector& getGradient() const override {
    throw std::logic_error("a stage has no gradient");
  }
  [[nodiscard]] Teuchos::RCP<const Vector> getXPtr() const override {
    return Teuchos::rcpFromRef(getX());
  }
  [[nodiscard]] Teuchos::RCP<const Vector> getFPtr() const override {
    return Teuchos::rcpFromRef(getF());
  }
  [[nodiscard]] Teuchos::RCP<const Vector> getNewtonPtr() const override {
    return Teuchos::rcpFromRef(getNewton());
  }
  [[nodiscard]] Teuchos::RCP<const Vector> getGradientPtr() const override {
    return Teuchos::rcpFromRef(getGradient());
  }

 protected:
  const StageTask* task_;
  NoxVector x_;
  NoxVector f_;
  NoxVector newton_;
  std::optional<double> norm_;
};

/// Finds G and takes it off X in one pass over memory; see fused_update.hpp. When NOX then asks for
/// the full step along -G, that is there already, and no other step can be had.
class FusedGroup final : public StageGroup {
 public:
  using StageGroup::StageGroup;
  using StageGroup::operator=;

  /// The caller keeps both vectors.
  void start_in(Out state, Out error) {
    x_.set(StateVector(StateVector(), state));
    f_.set(StateVector(StateVector(), error));
    norm_.reset();
  }
  void computeX(const Base& /*from*/, const Vector& direction, double step) override {
    if (step != 1 || !NoxVector::from(direction).is_multiple(-1, f_)) {
      throw std::logic_error("NOX asked for a step that a fused update cannot take");
    }
    norm_.reset();
  }
  ReturnType computeF() override {
    if (!norm_) {
      norm_ = task_->call(task_->update);
    }
    return Ok;
  }
};

}  // namespace poise
