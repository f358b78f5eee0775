#include "solver/preconditioner.hpp"

namespace poise {

std::unique_ptr<Preconditioner> make_schur_preconditioner(Linearization& /*linearization*/) {
  throw InputError("this grid needs the general preconditioner, which this build lacks");
}

}  // namespace poise
