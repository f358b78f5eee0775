#include "solver/tpetra_space.hpp"

namespace poise {

VectorSpace::VectorSpace(const Communicator& ranks, std::size_t size)
    : size_(size),
      map_(ranks.handle() == MPI_COMM_NULL ? nullptr
                                           : std::make_unique<Map>(Map{make_map(ranks, size)})) {}

VectorSpace::~VectorSpace() = default;

std::size_t VectorSpace::global_size() const {
  return map_ ? map_->unknowns->getGlobalNumElements() : size_;
}

StateVector VectorSpace::take() {
  const auto spare = std::find_if(pool_.begin(), pool_.end(), [](const StateVector& vector) {
    return vector.use_count() == 1;
  });
  if (spare != pool_.end()) {
    return *spare;
  }
  if (!map_) {
    const auto plain = std::make_shared<std::vector<double>>(size_);
    return pool_.emplace_back(plain, plain->data());
  }
  const auto vector = std::make_shared<TpetraVectors>(map_->unknowns, 1);
  return pool_.emplace_back(vector, column(*vector).data());
}

void VectorSpace::trim() {
  std::erase_if(pool_, [](const StateVector& vector) { return vector.use_count() == 1; });
}

}  // namespace poise
