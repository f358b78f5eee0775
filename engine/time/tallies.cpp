#include "time/tallies.hpp"

namespace poise {

Tally Tallies::integrate(const Integrator& integrator, const Step& step,
                         const Communicator& ranks) {
  ranks.sum(noted_);
  kept_.resize(parts * step.rates.size());
  std::vector<StateVector> rates;
  for (std::size_t first = 0; first < kept_.size(); first += parts) {
    rates.push_back(sum<2>({{{1, &kept_[first]}, {1, noted_.data()}}}));
  }
  used_ = parts;
  const StepResult result =
      integrator.step(*this, {take(), step.time, step.dt, rates, step.last_dt});
  attempted_.clear();
  for (const StateVector& rate : result.rates) {
    attempted_.insert(attempted_.end(), rate.get(), rate.get() + parts);
  }
  Tally gained{};
  std::copy_n(result.state.get(), result.state ? parts : 0, gained.begin());
  return gained;
}

StateVector Tallies::take() {
  const auto values = std::make_shared<Tally>();
  return {values, values->data()};
}

void Tallies::rate(In /*state*/, double /*time*/, Out result, const Blend& blend) {
  noted_.resize(std::max(noted_.size(), used_ + parts));
  for (std::size_t n = 0; n < parts; ++n) {
    result[n] = blend.c * noted_[used_++] + (blend.x != nullptr ? blend.a * blend.x[n] : 0) +
                (blend.y != nullptr ? blend.b * blend.y[n] : 0);
  }
}

StateVector Tallies::solve(StateVector /*guess*/, In base, double a, double time) {
  StateVector stage = take();
  rate(base, time, stage.get(), {a, 1, base});
  return stage;
}

}  // namespace poise
