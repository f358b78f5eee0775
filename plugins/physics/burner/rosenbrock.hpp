// Rosenbrock methods that are L-stable, as are their error estimates, so that they stride over
// whatever is in equilibrium. A stage's increment k solves
//   (1/(gamma h) - J) k = f(t + time h, y + sum a_j k_j) + sum c_j k_j/h + drift h df/dt.
// The last stage's point plus its increment is the result, and that increment is the error.
#pragma once

#include <vector>

namespace poise::burn {

struct Rosenbrock {
  struct Stage {
    double time;
    double drift;
    std::vector<double> a;  ///< empty at the step's start
    std::vector<double> c;
  };

  int order;
  double gamma;
  std::vector<Stage> stages;

  /// The one that takes the least work for that error in a step.
  static const Rosenbrock& for_tolerance(double tolerance);
};

}  // namespace poise::burn
