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
    : kinetics_(network), overshoot_(kinetics_), accuracy_(accuracy) {
  zones.abundances.resize(kinetics_.count());
  for (Vector* vector : {&start_, &changes_, &trial_, &point_, &slope_, &responses_, &feedback_}) {
    vector->resize(kinetics_.unknowns());
  }
  stages_.fill(start_);
  for (int n = 0; n < kinetics_.count(); ++n) {
    point_rows_.push_back(point_[n].data());
  }
}

Lanes Burner::heat() const {
  Lanes sum = changes_.back();
  for_each(kinetics_.count(),
           [&](int n) { sum = sum + kinetics_.nuclei[n].mass_excess * changes_[n]; });
  return Lanes{} - energy_unit * sum;
}

std::optional<Failure> Burner::check_temperature(const Lanes& temperature) const {
  for (int lane = 0; lane < lanes; ++lane) {
    if (!(temperature[lane] > 0 && temperature[lane] <= kinetics_.range.max_temperature)) {
      std::ostringstream cause;
      cause << "the temperature is " << temperature[lane] << " K, but its rates hold from "
            << kinetics_.range.min_temperature << " to " << kinetics_.range.max_temperature << " K";
      return Failure{lane, cause.str()};
    }
  }
  return std::nullopt;
}

std::optional<Failure> Burner::begin() {
  for_each(kinetics_.count(), [&](int n) {
    const Nucleus& nucleus = kinetics_.nuclei[n];
    start_[n] = larger(zones.abundances[n], Lanes{});
    changes_[n] = Lanes{};
    responses_[n] = zones.per_ion + nucleus.charge * zones.per_electron -
                    (energy_unit * nucleus.mass_excess) * zones.per_heat;
  });
  changes_.back() = Lanes{};
  responses_.back() = -energy_unit * zones.per_heat;
  std::optional<Failure> failure = check_temperature(zones.temperature);
  if (!failure) {
    update_rates(changes_, zones.temperature);
  }
  return failure;
}

Lanes Burner::warming(const Vector& changes, const Lanes& time) const {
  Lanes sum = zones.per_second * time;
  for_each(kinetics_.unknowns(), [&](int n) { sum = sum + responses_[n] * changes[n]; });
  return sum;
}

void Burner::update_rates(const Vector& changes, const Lanes& temperature) {
  Lanes electrons = zones.electrons;
  Lanes squares = zones.squared_charges;
  for_each(kinetics_.count(), [&](int n) {
    const double charge = kinetics_.nuclei[n].charge;
    point_[n] = larger(Lanes{}, start_[n] + changes[n]);
    electrons = electrons + charge * changes[n];
    squares = squares + (charge * charge) * changes[n];
  });
  // A trial may have gone anywhere, NaN included.
  const Lanes inside = smaller(Lanes::all(kinetics_.range.max_temperature),
                               larger(Lanes::all(kinetics_.range.min_temperature), temperature));
  electrons = larger(Lanes{}, electrons);
  squares = larger(Lanes{}, squares);
  kinetics_.set_conditions(
      {lanes, zones.density.data(), inside.data(), electrons.data(), squares.data(), point_rows_});
}

void Burner::derivative(Rates rates, const Vector& changes, const Lanes& time, Vector& out) {
  if (rates == Rates::fresh) {
    update_rates(changes, zones.temperature + warming(changes, time));
  }
  with_widest_vectors([&] {
    for (int n = 0; n < kinetics_.count(); ++n) {
      point_[n] = start_[n] + changes[n];
    }
    kinetics_.derivative(point_.data(), out.data());
  });
}

void Burner::solve(Rates rates, Vector& stage, const Lanes& time) {
  with_widest_vectors([&] { kinetics_.solve(stage.data()); });
  if (rates == Rates::fresh) {
    // The temperature follows from the unknowns, so it adds a matrix of rank one to the Jacobian.
    const Lanes kelvins = warming(stage, time) * feedback_gain_;
    for_each(kinetics_.unknowns(), [&](int n) { stage[n] = stage[n] + kelvins * feedback_[n]; });
  }
}

Lanes Burner::try_step(Rates rates, const Lanes& time, const Lanes& step) {
  const int count = kinetics_.unknowns();
  const Lanes per_step = Lanes::all(1) / step;
  Lanes nudge{};
  if (rates == Rates::fresh) {
    // Downward, since the temperature may be at the end of its range.
    const Lanes temperature = zones.temperature + warming(changes_, time);
    nudge = -1e-7 * temperature;
    update_rates(changes_, temperature + nudge);
    derivative(Rates::kept, changes_, time, feedback_);
  }
  derivative(rates, changes_, time, slope_);
  with_widest_vectors([&] { kinetics_.factor(point_.data(), 2 * per_step); });
  if (rates == Rates::fresh) {
    const Lanes per_nudge = Lanes::all(1) / nudge;
    for_each(count, [&](int n) { feedback_[n] = (feedback_[n] - slope_[n]) * per_nudge; });
    solve(Rates::kept, feedback_, {});
    feedback_gain_ = Lanes::all(1) / (Lanes::all(1) - warming(feedback_, {}));
  }

  Vector& k1 = stages_[0];
  Vector& k2 = stages_[1];
  Vector& k3 = stages_[2];
  Vector& k4 = stages_[3];
  for_each(count, [&](int n) { k1[n] = slope_[n]; });
  solve(rates, k1, 0.5 * step);
  for_each(count, [&](int n) {
    k2[n] = slope_[n] + 4 * per_step * k1[n];
    trial_[n] = changes_[n] + 2 * k1[n];
  });
  solve(rates, k2, 1.5 * step);
  derivative(rates, trial_, time + step, k3);
  for_each(count, [&](int n) { k3[n] = k3[n] + per_step * (k1[n] - k2[n]); });
  solve(rates, k3, {});
  for_each(count, [&](int n) { trial_[n] = trial_[n] + k3[n]; });
  derivative(rates, trial_, time + step, k4);
  for_each(count, [&](int n) { k4[n] = k4[n] + per_step * (k1[n] - k2[n] - 8.0 / 3 * k3[n]); });
  solve(rates, k4, {});
  for_each(count, [&](int n) { trial_[n] = trial_[n] + k4[n]; });
  return error_of_trial();
}

bool Burner::stride(double duration) {
  const int count = kinetics_.unknowns();
  Vector& error = stages_[3];
  derivative(Rates::kept, changes_, {}, slope_);
  for_each(count, [&](int n) { trial_[n] = duration * slope_[n]; });
  derivative(Rates::kept, trial_, {}, error);
  for_each(count, [&](int n) {
    error[n] = (0.5 * duration) * (error[n] - slope_[n]);
    trial_[n] = trial_[n] + error[n];
  });
  const Lanes errors = error_of_trial();
  const auto small = [](double size) { return size < 0.1; };
  if (!std::all_of(errors.data(), errors.data() + lanes, small) ||
      outgrows_rates(Lanes::all(1), Lanes::all(duration))) {
    return false;
  }
  changes_ = trial_;
  return true;
}

Lanes Burner::error_of_trial() const {
  Lanes error{};
  with_widest_vectors([&] {
    Lanes largest{};
    Lanes total{};
    for (int n = 0; n < kinetics_.count(); ++n) {
      largest = larger(largest, kinetics_.nuclei[n].mass_number * magnitude(trial_[n]));
      total = total + trial_[n];
    }
    const Lanes least = accuracy_.least_share * largest;
    error = 0 * total;  // NaN, if anything is
    for (int n = 0; n < kinetics_.count(); ++n) {
      const double nucleons = kinetics_.nuclei[n].mass_number;
      const Lanes after = start_[n] + trial_[n];
      const Lanes fraction = nucleons * larger(start_[n] + changes_[n], after);
      const Lanes allowed = accuracy_.tolerance * larger(least, smaller(fraction, largest)) +
                            1e-15 * fraction + Lanes::all(1e-30);
      error = larger(error, nucleons * larger(magnitude(stages_[3][n]), Lanes{} - after) / allowed);
    }
  });
  return error;
}

bool Burner::outgrows_rates(const Lanes& accepted, const Lanes& time) const {
  constexpr double steepness = 30;  // of a rate, against the temperature
  Lanes moved = steepness * magnitude(warming(trial_, time)) / zones.temperature;
  for_each(kinetics_.count(), [&](int n) {
    moved = larger(moved, kinetics_.nuclei[n].mass_number * magnitude(trial_[n]));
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
      changes_[n] = (changes_[n] - where(accepted, changes_[n])) + where(accepted, trial_[n]);
    });
    unfinished = -1;
    for (int lane = 0; lane < lanes; ++lane) {
      if (accepted[lane] > 0) {
        time[lane] = step[lane] < duration - time[lane] ? time[lane] + step[lane] : duration;
      }
      if (time[lane] < duration) {
        const double factor = greater(0.1, lesser(0.85 / std::cbrt(error[lane] + 1e-9), 6));
        step[lane] = std::min(factor * step[lane], duration - time[lane]);
        unfinished = unfinished < 0 || step[lane] < step[unfinished] ? lane : unfinished;
      }
    }
    if (rates == Rates::fresh) {
      if (auto failure = check_temperature(zones.temperature + warming(changes_, time))) {
        return failure;
      }
    }
  }
  enforce_bounds();
  return std::nullopt;
}

void Burner::enforce_bounds() {
  Lanes lowest{};
  Lanes largest{};
  for_each(kinetics_.count(), [&](int n) {
    lowest = smaller(lowest, start_[n] + changes_[n]);
    largest = larger(largest, magnitude(changes_[n]));
  });
  for (int lane = 0; lane < lanes; ++lane) {
    if (const double rounding = 1e-15 * largest[lane]; lowest[lane] < -rounding) {
      overshoot_.take_back(kinetics_, lane, rounding, start_.data(), changes_.data());
    }
  }
  with_widest_vectors([&] {
    Lanes gained{};
    Lanes total = Lanes::all(1e-300);
    for (int n = 0; n < kinetics_.count(); ++n) {
      const double nucleons = kinetics_.nuclei[n].mass_number;
      changes_[n] = larger(changes_[n], Lanes{} - start_[n]);
      gained = gained + nucleons * changes_[n];
      total = total + nucleons * larger(changes_[n], Lanes{});
    }
    // What the rounding has made is taken from the ashes.
    const Lanes share = smaller(gained / total, Lanes::all(1));
    for (int n = 0; n < kinetics_.count(); ++n) {
      changes_[n] = changes_[n] - where(changes_[n], share * changes_[n]);
    }
  });
}

std::optional<Failure> Burner::find_rates() {
  std::optional<Failure> failure = begin();
  if (!failure) {
    derivative(Rates::kept, changes_, {}, slope_);
    changes_ = slope_;
  }
  return failure;
}

}  // namespace poise::burn
