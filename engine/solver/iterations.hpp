// The work of the nonlinear solvers.
#pragma once

#include <array>
#include <utility>

namespace poise {

struct Iterations {
  long long anderson = 0;
  long long unaccelerated = 0;  ///< those of Anderson's that have used no earlier iterate
  long long newton = 0;
  long long krylov = 0;  ///< within Newton's

  [[nodiscard]] long long nonlinear() const { return anderson + newton; }

  /// As summary.json and checkpoints name them.
  static constexpr std::array<std::pair<const char*, long long Iterations::*>, 4> kinds{
      {{"anderson", &Iterations::anderson},
       {"unaccelerated", &Iterations::unaccelerated},
       {"newton", &Iterations::newton},
       {"krylov", &Iterations::krylov}}};
};

}  // namespace poise
