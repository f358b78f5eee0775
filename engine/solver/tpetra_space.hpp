#pragma once

#include "parallel/tpetra.hpp"
#include "solver/vector_space.hpp"

namespace poise {

struct VectorSpace::Map {
  Teuchos::RCP<const TpetraMap> unknowns;
};

}  // namespace poise
