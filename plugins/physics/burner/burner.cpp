#include "burner/burner.hpp"

#include <cmath>
#include <sstream>

namespace poise::burn {
namespace {

/// Calls `work(n)` for each unknown, with the widest vectors.
template <class Work>
void for_each(int count, const Work& work) {
  with_widest_vectors([&] {
    for (int n = 0; n < count; ++n) {
      work(n);
    }
  });
}

}  // namespace

Burner::Burner(const Network& network, const Accuracy& accuracy)
    : kinetics_(network),
      overshoot_(kinetics_),
      accuracy_(accuracy),
      method_(&Rosenbrock::for_tolerance(accuracy.tolerance)) {
  zones.abundances.resize(kinetics_.count());
  for (Vector* vector : {&start_, &point_, &slope_}) {
    vector->resize(kinetics_.unknowns());
  }
  stages_.assign(method_->stages.size(), start_);
  now_ = trial_ = {start_, start_};
  feedbacks_.fill({start_, start_});
  for (int n = 0; n < kinetics_.count(); ++n) {
    point_rows_.push_back(point_[n].data());
    const double charge = kinetics_.nuclei[n].charge;
    feedbacks_[electrons].weights[n] = Lanes::all(charge);
    feedbacks_[squared_charges].weights[n] = Lanes::all(charge * charge);
  }
}

Lanes Burner::heat() const {
  Lanes sum = now_.changes.back();
  for_each(kinetics_.count(),
           [&](int n) { sum = sum + kinetics_.nuclei[n].mass_excess * now_.changes[n]; });
  return Lanes{} - energy_unit * sum;
}

std::optional<Failure> Burner::check_temperature(const Lanes& kelvins) const {
  for (int lane = 0; lane < lanes; ++lane) {
    if (!(kelvins[lane] > 0 && kelvins[lane] <= kinetics_.range.max_temperature)) {
      std::ostringstream cause;
      cause << "the temperature is " << kelvins[lane] << " K, but its rates hold from "
            << kinetics_.range.min_temperature << " to " << kinetics_.range.max_temperature << " K";
      return Failure{lane, cause.str()};
    }
  }
  return std::nullopt;
}

std::optional<Failure> Burner::begin() {
  Vector& responses = feedbacks_[temperature].weights;
  for_each(kinetics_.count(), [&](int n) {
    const Nucleus& nucleus = kinetics_.nuclei[n];
    now_.amounts[n] = start_[n] = larger(zones.abundances[n], Lanes{});
    now_.changes[n] = Lanes{};
    responses[n] = zones.per_ion + nucleus.charge * zones.per_electron -
                   (energy_unit * nucleus.mass_excess) * zones.per_heat;
  });
  now_.changes.back() = Lanes{};
  responses.back() = -energy_unit * zones.per_heat;
  std::optional<Failure> failure = check_temperature(zones.temperature);
  if (!failure) {
    update_rates(now_, {zones.electrons, zones.squared_charges, zones.temperature});
  }
  return failure;
}

Lanes Burner::shift_of(Condition condition, const Vector& changes, const Lanes& time) const {
  const Vector& weights = feedbacks_.at(condition).weights;
  Lanes sum = condition == temperature ? zones.per_second * time : Lanes{};
  for_each(kinetics_.unknowns(), [&](int n) { sum = sum + weights[n] * changes[n]; });
  return sum;
}

Burner::Conditions Burner::conditions(const State& state, const Lanes& time) const {
  return {zones.electrons + shift_of(electrons, state.changes, time),
          zones.squared_charges + shift_of(squared_charges, state.changes, time),
          zones.temperature + shift_of(temperature, state.changes, time)};
}

void Burner::update_rates(const State& state, const Conditions& conditions) {
  for_each(kinetics_.count(), [&](int n) { point_[n] = larger(Lanes{}, state.amounts[n]); });
  // A trial may have gone anywhere, NaN included.
  const Conditions inside{
      larger(Lanes{}, conditions[electrons]), larger(Lanes{}, conditions[squared_charges]),
      smaller(Lanes::all(kinetics_.range.max_temperature),
              larger(Lanes::all(kinetics_.range.min_temperature), conditions[temperature]))};
  kinetics_.set_conditions({lanes, zones.density.data(), inside[temperature].data(),
                            inside[electrons].data(), inside[squared_charges].data(), point_rows_});
}

void Burner::derivative(Rates rates, const State& state, const Lanes& time, Vector& out) {
  if (rates == Rates::fresh) {
    update_rates(state, conditions(state, time));
  }
  with_widest_vectors([&] { kinetics_.derivative(state.amounts.data(), out.data()); });
}

void Burner::solve(Vector& stage, const Lanes& time) {
  with_widest_vectors([&] { kinetics_.solve(stage.data()); });
  for (const Condition condition : followed_) {
    const Feedback& feedback = feedbacks_.at(condition);
    const Lanes shift = shift_of(condition, stage, time) * feedback.gain;
    for_each(kinetics_.unknowns(),
             [&](int n) { stage[n] = stage[n] + shift * feedback.response[n]; });
  }
}

/// Without the screening's feedback a method is of first order, which only a tight tolerance shows.
void Burner::prepare_step(Rates rates, const Lanes& time, const Lanes& diagonal) {
  const Conditions present = rates == Rates::fresh ? conditions(now_, time) : Conditions{};
  const std::size_t first = rates == Rates::kept ? present.size()
                            : method_->order > 3 ? electrons
                                                 : temperature;
  Conditions nudges{};
  for (std::size_t k = first; k < present.size(); ++k) {
    // Downward, since the temperature may be at the end of its range.
    Conditions nudged = present;
    nudges.at(k) = -1e-7 * larger(present.at(k), Lanes::all(1e-100));
    nudged.at(k) = nudged.at(k) + nudges.at(k);
    update_rates(now_, nudged);
    derivative(Rates::kept, now_, time, feedbacks_.at(k).response);
  }
  derivative(rates, now_, time, slope_);
  with_widest_vectors([&] { kinetics_.factor(now_.amounts.data(), diagonal); });
  followed_.clear();
  for (std::size_t k = first; k < present.size(); ++k) {
    Feedback& feedback = feedbacks_.at(k);
    const Lanes per_nudge = Lanes::all(1) / nudges.at(k);
    for_each(kinetics_.unknowns(),
             [&](int n) { feedback.response[n] = (feedback.response[n] - slope_[n]) * per_nudge; });
    solve(feedback.response, {});
    followed_.push_back(static_cast<Condition>(k));
    feedback.gain =
        Lanes::all(1) / (Lanes::all(1) - shift_of(followed_.back(), feedback.response, {}));
  }
}

Lanes Burner::try_step(Rates rates, const Lanes& time, const Lanes& step) {
  const int count = kinetics_.unknowns();
  const Lanes per_step = Lanes::all(1) / step;
  prepare_step(rates, time, (1 / method_->gamma) * per_step);
  const auto sum = [&](const std::vector<double>& weights, int n) {
    Lanes total{};
    for (std::size_t j = 0; j < weights.size(); ++j) {
      total = total + weights[j] * stages_[j][n];
    }
    return total;
  };
  for (const Rosenbrock::Stage& stage : method_->stages) {
    Vector& increment = stages_[stage.c.size()];
    if (!stage.a.empty()) {
      for_each(count, [&](int n) { trial_.set(n, now_, sum(stage.a, n)); });
      derivative(rates, trial_, time + stage.time * step, increment);
    }
    const Vector& slope = stage.a.empty() ? slope_ : increment;
    for_each(count, [&](int n) { increment[n] = slope[n] + per_step * sum(stage.c, n); });
    solve(increment, stage.drift * step);
  }
  for_each(count, [&](int n) { trial_.set(n, trial_, stages_.back()[n]); });
  return error_of_trial();
}

bool Burner::stride(double duration) {
  const int count = kinetics_.unknowns();
  Vector& error = stages_.back();
  derivative(Rates::kept, now_, {}, slope_);
  for_each(count, [&](int n) { trial_.set(n, now_, duration * slope_[n]); });
  derivative(Rates::kept, trial_, {}, error);
  for_each(count, [&](int n) {
    error[n] = (0.5 * duration) * (error[n] - slope_[n]);
    trial_.set(n, trial_, error[n]);
  });
  const Lanes errors = error_of_trial();
  const auto small = [](double size) { return size < 0.1; };
  if (!std::all_of(errors.data(), errors.data() + lanes, small) ||
      outgrows_rates(Lanes::all(1), Lanes::all(duration))) {
    return false;
  }
  std::swap(now_, trial_);
  return true;
}

Lanes Burner::error_of_trial() const {
  Lanes error{};
  with_widest_vectors([&] {
    Lanes largest{};
    Lanes total{};
    for (int n = 0; n < kinetics_.count(); ++n) {
      largest = larger(largest, kinetics_.nuclei[n].mass_number * magnitude(trial_.changes[n]));
      total = total + trial_.changes[n];
    }
    const Lanes least = accuracy_.least_share * largest;
    error = 0 * total;  // NaN, if anything is
    for (int n = 0; n < kinetics_.count(); ++n) {
      const double nucleons = kinetics_.nuclei[n].mass_number;
      const Lanes& after = trial_.amounts[n];
      const Lanes fraction = nucleons * larger(now_.amounts[n], after);
      const Lanes allowed = accuracy_.tolerance * larger(least, smaller(fraction, largest)) +
                            1e-15 * fraction + Lanes::all(1e-30);
      error =
          larger(error, nucleons * larger(magnitude(stages_.back()[n]), Lanes{} - after) / allowed);
    }
  });
  return error;
}

bool Burner::outgrows_rates(const Lanes& accepted, const Lanes& time) const {
  constexpr double steepness = 30;  // of a rate, against the temperature
  Lanes moved =
      steepness * magnitude(shift_of(temperature, trial_.changes, time)) / zones.temperature;
  for_each(kinetics_.count(), [&](int n) {
    moved = larger(moved, kinetics_.nuclei[n].mass_number * magnitude(trial_.changes[n]));
  });
  moved = where(accepted, moved);
  return std::any_of(moved.data(), moved.data() + lanes,
                     [&](double size) { return size > accuracy_.tolerance; });
}

std::optional<Failure> Burner::burn(double duration) {
  if (std::optional<Failure> failure = begin()) {
    return failure;
  }
  if (stride(duration)) {
    ++steps;
    enforce_bounds();
    return std::nullopt;
  }
  Rates rates = Rates::kept;
  Lanes time{};
  Lanes step = Lanes::all(duration);
  for (int attempt = 0, unfinished = 0; unfinished >= 0 && duration > 0; ++attempt) {
    if (attempt == accuracy_.most_steps || !(step[unfinished] > 1e-250)) {
      std::ostringstream cause;
      cause << "the burn has covered " << time[unfinished] << " of " << duration << " s in "
            << attempt << " steps, the last of " << step[unfinished] << " s"
            << (std::isfinite(slope_[0][unfinished] + heat()[unfinished]) &&
                        attempt == accuracy_.most_steps
                    ? ""
                    : ". A rate is negative, or not finite");
      return Failure{unfinished, cause.str()};
    }
    ++steps;
    const Lanes error = try_step(rates, time, step);
    const Lanes accepted = where(Lanes::all(duration) - time, Lanes::all(1) - error);
    if (rates == Rates::kept && outgrows_rates(accepted, time + step)) {
      rates = Rates::fresh;
      continue;
    }
    for_each(kinetics_.unknowns(), [&](int n) {
      for (const auto part : {&State::changes, &State::amounts}) {
        Lanes& value = (now_.*part)[n];
        value = (value - where(accepted, value)) + where(accepted, (trial_.*part)[n]);
      }
    });
    unfinished = -1;
    for (int lane = 0; lane < lanes; ++lane) {
      if (accepted[lane] > 0) {
        time[lane] = step[lane] < duration - time[lane] ? time[lane] + step[lane] : duration;
      }
      if (time[lane] < duration) {
        const double factor =
            greater(0.1, lesser(0.85 * std::pow(error[lane] + 1e-9, -1.0 / method_->order), 6));
        step[lane] = std::min(factor * step[lane], duration - time[lane]);
        unfinished = unfinished < 0 || step[lane] < step[unfinished] ? lane : unfinished;
      }
    }
    if (rates == Rates::fresh) {
      if (auto failure =
              check_temperature(zones.temperature + shift_of(temperature, now_.changes, time))) {
        return failure;
      }
    }
  }
  enforce_bounds();
  return std::nullopt;
}

void Burner::enforce_bounds() {
  Vector& changes = now_.changes;
  Lanes lowest{};
  Lanes largest{};
  for_each(kinetics_.count(), [&](int n) {
    lowest = smaller(lowest, start_[n] + changes[n]);
    largest = larger(largest, magnitude(changes[n]));
  });
  for (int lane = 0; lane < lanes; ++lane) {
    if (const double rounding = 1e-15 * largest[lane]; lowest[lane] < -rounding) {
      overshoot_.take_back(kinetics_, lane, rounding, start_.data(), changes.data());
    }
  }
  with_widest_vectors([&] {
    Lanes gained{};
    Lanes total = Lanes::all(1e-300);
    for (int n = 0; n < kinetics_.count(); ++n) {
      const double nucleons = kinetics_.nuclei[n].mass_number;
      changes[n] = larger(changes[n], Lanes{} - start_[n]);
      gained = gained + nucleons * changes[n];
      total = total + nucleons * larger(changes[n], Lanes{});
    }
    // What the rounding has made is taken from the ashes.
    const Lanes share = smaller(gained / total, Lanes::all(1));
    for (int n = 0; n < kinetics_.count(); ++n) {
      changes[n] = changes[n] - where(changes[n], share * changes[n]);
    }
  });
}

std::optional<Failure> Burner::find_rates() {
  std::optional<Failure> failure = begin();
  if (!failure) {
    derivative(Rates::kept, now_, {}, slope_);
    now_.changes = slope_;
  }
  return failure;
}

}  // namespace poise::burn
