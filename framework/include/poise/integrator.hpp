// Time integrators. One combines rates and implicit stages into a step. The engine chooses the
// step's length, solves the stages, and keeps for the next step and for checkpoints what a step
// hands on.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "poise/plugin.hpp"
#include "poise/simd.hpp"

namespace poise {

/// This rank's values of a state, or of its rate. Copies share them.
using StateVector = std::shared_ptr<double>;

/// Recycles vectors, so that steps allocate none, and forms their sums.
class Vectors {
 public:
  virtual ~Vectors() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// A vector that nobody else holds, with arbitrary values.
  [[nodiscard]] virtual StateVector take() = 0;

  struct Term {
    double factor;
    In values;
  };
  /// A stretch of all vectors.
  struct Piece {
    std::size_t first;
    std::size_t count;

    /// `out` may be one of the terms.
    template <std::size_t Count>
    void sum(Out out, std::array<Term, Count> terms) const {
      for (Term& term : terms) {
        term.values += first;
      }
      vectorized(static_cast<int>(count), [terms, result = out + first](int i) {
        double total = terms[0].factor * terms[0].values[i];
        for (std::size_t term = 1; term < Count; ++term) {
          total += terms[term].factor * terms[term].values[i];
        }
        result[i] = total;
      });
    }
  };

  template <std::size_t Count>
  void sum(Out out, const std::array<Term, Count>& terms) const {
    Piece{0, size()}.sum(out, terms);
  }
  /// The same into a new vector.
  template <std::size_t Count>
  [[nodiscard]] StateVector sum(const std::array<Term, Count>& terms) {
    StateVector result = take();
    sum(result.get(), terms);
    return result;
  }
  /// Calls `work(piece)` for short pieces, so that several sums make one pass over memory.
  template <class Work>
  void for_pieces(const Work& work) const {
    constexpr std::size_t length = 256;
    for (std::size_t first = 0, all = size(); first < all; first += length) {
      work(Piece{first, std::min(length, all - first)});
    }
  }
};

/// Asks for `c R + a x + b y` in place of R, which saves a pass over memory. Without x, there is no
/// y either.
struct Blend {
  double c = 1;
  double a = 0;
  In x = nullptr;
  double b = 0;
  In y = nullptr;
};

/// The equations dU/dt = R(U, t). All ranks must call its functions alike.
class Dynamics : public Vectors {
 public:
  /// R, which is NaN for a state that cannot be. `result` may be the state, x or y.
  virtual void rate(In state, double time, Out result, const Blend& blend) = 0;
  /// For an implicit integrator: the U with U = base + a R(U, time), or null on all ranks if none
  /// is found. A new `a` costs a factorisation. Move the guess in, and its memory is used again.
  /// Take the stage's rate as (U - base)/a: R(U) multiplies the solver's error by the acoustic
  /// Courant number.
  [[nodiscard]] virtual StateVector solve(StateVector guess, In base, double a, double time) = 0;
};

/// None of its vectors may be changed.
struct Step {
  StateVector state;
  double time;  ///< s
  double dt;
  /// What the last step has handed on, and its length. There are no rates before the first step,
  /// or after the equations have changed. If physics has acted between the steps, all have been
  /// shifted by its effect on R.
  std::span<const StateVector> rates;
  double last_dt;
};

struct StepResult {
  StateVector state;                    ///< null if a stage has failed
  std::vector<StateVector> rates = {};  ///< one for each of `IntegratorTraits::kept_rates`
};

/// `poise verify` checks the claims.
struct IntegratorTraits {
  int order = 1;
  /// It solves stages, and no wave grows however long the step, so steps may ignore sound.
  bool implicit = false;
  /// For an explicit one: the fastest decay that it follows stably, times the step.
  double reach = 2;
  /// The names of the rates that a step hands on, for checkpoints.
  std::vector<std::string> kept_rates = {};
};

class Integrator : public Plugin {
 public:
  static constexpr const char* kind = "integrator";

  [[nodiscard]] virtual IntegratorTraits traits() const = 0;
  /// Called on all ranks. The result must depend on the arguments alone: a step may be thrown away
  /// and tried again, shorter.
  [[nodiscard]] virtual StepResult step(Dynamics& dynamics, const Step& step) const = 0;
};

}  // namespace poise
