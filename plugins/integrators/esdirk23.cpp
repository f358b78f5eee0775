// ESDIRK23, or TR-BDF2 (Hosea and Shampine 1996, Appl. Numer. Math. 20, 21): second order and
// L-stable, so sound that a step cannot resolve is damped.
#include <numbers>
#include <poise/integrator.hpp>

using poise::In;
using poise::StateVector;

class Esdirk23 : public poise::Integrator {
 public:
  /// It hands on the rates of its two implicit stages, the last one first.
  [[nodiscard]] poise::IntegratorTraits traits() const override {
    return {.order = 2, .implicit = true, .kept_rates = {"rate", "middle_rate"}};
  }

  [[nodiscard]] poise::StepResult step(poise::Dynamics& dynamics,
                                       const poise::Step& step) const override {
    const In state = step.state.get();
    const double a = diagonal * step.dt;
    // Each guess extrapolates the rate linearly. R(U) may be full of sound, and is no guide.
    const bool extrapolates = !step.rates.empty();
    const StateVector start = extrapolates ? step.rates[0] : dynamics.take();
    if (!extrapolates) {
      dynamics.rate(state, step.time, start.get(), {});
    }
    const In first = start.get();

    const StateVector base = dynamics.take();
    StateVector guess = extrapolates ? dynamics.take() : step.state;
    double ahead =
        extrapolates ? std::min(middle * step.dt / ((1 - middle) * step.last_dt), 4.0) : 0;
    dynamics.for_pieces([&](const poise::Vectors::Piece& piece) {
      piece.sum<2>(base.get(), {{{1, state}, {a, first}}});
      if (extrapolates) {
        piece.sum<3>(
            guess.get(),
            {{{1, base.get()}, {a * (1 + ahead), first}, {-a * ahead, step.rates[1].get()}}});
      }
    });
    guess = dynamics.solve(std::move(guess), base.get(), a, step.time + middle * step.dt);
    if (!guess) {
      return {};
    }

    const In stage = guess.get();
    const StateVector second = dynamics.take();
    const double gain = weight / diagonal;
    ahead = (1 - middle) / middle;
    dynamics.for_pieces([&](const poise::Vectors::Piece& piece) {
      piece.sum<2>(second.get(), {{{1 / a, stage}, {-1 / a, base.get()}}});
      // The two rates sum to (stage - state)/a, in which the first one's sound has cancelled.
      piece.sum<2>(base.get(), {{{1 - gain, state}, {gain, stage}}});
      if (extrapolates) {
        piece.sum<3>(guess.get(),
                     {{{1, base.get()}, {a * (1 + ahead), second.get()}, {-a * ahead, first}}});
      }
    });
    const StateVector next = dynamics.solve(std::move(guess), base.get(), a, step.time + step.dt);
    if (!next) {
      return {};
    }
    dynamics.sum<2>(base.get(), {{{1 / a, next.get()}, {-1 / a, base.get()}}});
    return {next, {base, extrapolates ? second : base}};
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Hosea and Shampine (1996), Appl. Numer. Math. 20, 21"};
  }

 private:
  static constexpr double diagonal = 1 - 1 / std::numbers::sqrt2;
  static constexpr double weight = std::numbers::sqrt2 / 4;
  static constexpr double middle =
      2 * diagonal;  ///< the first implicit stage's time, as a fraction
};

POISE_PLUGIN(Esdirk23, "esdirk23", "Implicit, L-stable and of second order; also known as TR-BDF2")
