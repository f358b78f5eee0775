#include "solver/preconditioner.hpp"

#include "solver/column_jacobian.hpp"

namespace poise {

bool uses_fft(const Model& model) {
  const std::string& choice = model.setup.settings.solver.preconditioner;
  std::string obstacle = obstacle_to_separation(model);
  if (obstacle.empty() && model.block.dimension > 1 &&
      model.block.ranks[first_horizontal_axis(*model.setup.grid)] > 1) {
    obstacle = "there are too many ranks to leave a horizontal axis whole";
  }
  if (choice == "fft" && !obstacle.empty()) {
    throw InputError("solver.preconditioner: \"fft\" cannot be used, because " + obstacle +
                     "; use \"auto\" or \"schur\"");
  }
  return choice != "schur" && obstacle.empty();
}

}  // namespace poise
