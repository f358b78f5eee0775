// A case's equations on one rank: all that does not change from step to step. A part that needs no
// plugins takes only the Equilibrium, and one that needs no background only the Domain.
#pragma once

#include "background/inner_layers.hpp"

namespace poise {

class Model : public Equilibrium {
 public:
  /// Called on all ranks. Throws InputError on all of them if the case cannot work.
  Model(const Equations& given, const Communicator& ranks, BackgroundShift shift = {});

  const Equations equations;
  const BalanceTraits traits;
  const InnerLayers inner;
};

}  // namespace poise
