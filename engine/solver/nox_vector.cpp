#include "solver/nox_vector.hpp"

#include "solver/tpetra_space.hpp"

namespace poise {
namespace {

[[noreturn]] void unsupported() {
  throw std::logic_error("NOX asked for a vector operation that Poise does not offer");
}

}  // namespace

NoxVector& NoxVector::assign(const NoxVector& other) {
  space_ = other.space_;
  norm_ = other.norm_;
  set(other.values_, other.factor_);
  return *this;
}

void NoxVector::set(StateVector values, double factor) {
  factor_ = values ? factor : 0;
  values_ = factor_ != 0 ? std::move(values) : nullptr;
}

StateVector NoxVector::values() const {
  if (values_) {
    return factor_ == 1 ? values_ : space_->sum<1>({{{factor_, values_.get()}}});
  }
  StateVector zeros = space_->take();
  std::fill_n(zeros.get(), space_->size(), 0.0);
  return zeros;
}

NoxVector::Base& NoxVector::init(double value) {
  if (value != 0) {
    unsupported();
  }
  return scale(0);
}

NoxVector::Base& NoxVector::scale(double factor) {
  set(values_, factor_ * factor);
  return *this;
}

NoxVector::Base& NoxVector::update(double alpha, const Base& a, double gamma) {
  return update(alpha, a, 0, a, gamma);
}

NoxVector::Base& NoxVector::update(double alpha, const Base& a, double beta, const Base& b,
                                   double gamma) {
  std::array<VectorSpace::Term, 3> terms{};
  const NoxVector* last = this;
  int count = 0;
  for (const auto& [factor, vector] :
       {std::pair(alpha, &from(a)), std::pair(beta, &from(b)), std::pair(gamma, &from(*this))}) {
    if (factor != 0 && vector->values_) {
      terms[count++] = {factor * vector->factor_, vector->values_.get()};
      last = vector;
    }
  }
  if (count < 2) {
    set(last->values_, terms[0].factor);
    return *this;
  }
  const StateVector out = space_->take_or_reuse(values_);
  if (count == 2) {
    space_->sum<2>(out.get(), {terms[0], terms[1]});
  } else {
    space_->sum(out.get(), terms);
  }
  set(out);
  return *this;
}

Teuchos::RCP<NoxVector::Base> NoxVector::clone(NOX::CopyType type) const {
  return Teuchos::rcp(type == NOX::DeepCopy ? new NoxVector(*this)
                                            : new NoxVector(*space_, *norm_));
}

double NoxVector::innerProduct(const Base& other) const {
  const NoxVector& that = from(other);
  return values_ && that.values_
             ? factor_ * that.factor_ * norm_->dot(values_.get(), that.values_.get())
             : 0;
}

double NoxVector::norm(NormType type) const {
  if (type != TwoNorm) {
    unsupported();
  }
  return std::sqrt(innerProduct(*this));
}

NOX::size_type NoxVector::length() const {
  return static_cast<NOX::size_type>(space_->global_size());
}

NoxVector::Base& NoxVector::random(bool /*use_seed*/, int /*seed*/) { unsupported(); }
NoxVector::Base& NoxVector::abs(const Base& /*other*/) { unsupported(); }
NoxVector::Base& NoxVector::reciprocal(const Base& /*other*/) { unsupported(); }
NoxVector::Base& NoxVector::scale(const Base& /*factors*/) { unsupported(); }
double NoxVector::norm(const Base& /*weights*/) const { unsupported(); }

}  // namespace poise
