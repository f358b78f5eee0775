#include "background/model.hpp"

#include "background/check.hpp"
#include "background/method_tables.hpp"

namespace poise {

Model::Model(const Equations& given, const Communicator& ranks, BackgroundShift shift)
    : Equilibrium(given, ranks, std::move(shift)),
      equations(given),
      traits(given.wellbalance->traits()),
      inner(*this, given.filters_centre) {
  check_background(*this);
  if (traits.straightens_enthalpy) {
    straighten_enthalpy(enthalpy_lines(*this));
  }
}

}  // namespace poise
