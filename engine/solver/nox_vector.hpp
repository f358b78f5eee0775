// A state vector as NOX sees it, with FlowNorm's inner product. NOX copies and scales vectors
// freely, so this one is a factor times shared values, and neither operation touches memory.
#pragma once

#include <NOX_Abstract_Vector.H>

#include "solver/flow_norm.hpp"
#include "solver/vector_space.hpp"

namespace poise {

class NoxVector final : public NOX::Abstract::Vector {
 public:
  using Base = NOX::Abstract::Vector;

  /// Zero.
  NoxVector(VectorSpace& space, const FlowNorm& norm) : space_(&space), norm_(&norm) {}
  NoxVector(const NoxVector& other) : Base() { assign(other); }
  NoxVector& operator=(const NoxVector& other) { return this == &other ? *this : assign(other); }
  ~NoxVector() override = default;
  [[nodiscard]] static const NoxVector& from(const Base& base) {
    return static_cast<const NoxVector&>(base);
  }

  /// The values must not change afterwards.
  void set(StateVector values, double factor = 1);
  /// Whether it is `factor` times the other, as told without reading the values.
  [[nodiscard]] bool is_multiple(double factor, const NoxVector& other) const {
    return values_ == other.values_ && factor_ == factor * other.factor_;
  }
  /// The values, with the factor multiplied in.
  [[nodiscard]] StateVector values() const;

  Base& operator=(const Base& other) override { return assign(from(other)); }
  Base& init(double value) override;
  Base& scale(double factor) override;
  Base& update(double alpha, const Base& a, double gamma) override;
  Base& update(double alpha, const Base& a, double beta, const Base& b, double gamma) override;
  [[nodiscard]] Teuchos::RCP<Base> clone(NOX::CopyType type) const override;
  [[nodiscard]] double innerProduct(const Base& other) const override;
  [[nodiscard]] double norm(NormType type) const override;
  [[nodiscard]] NOX::size_type length() const override;

  // The solvers in use need none of these, and they throw.
  Base& random(bool use_seed, int seed) override;
  Base& abs(const Base& other) override;
  Base& reciprocal(const Base& other) override;
  Base& scale(const Base& factors) override;
  [[nodiscard]] double norm(const Base& weights) const override;

 private:
  NoxVector& assign(const NoxVector& other);

  VectorSpace* space_ = nullptr;
  const FlowNorm* norm_ = nullptr;
  double factor_ = 0;
  StateVector values_;  ///< null if the factor is zero
};

}  // namespace poise
